//! The measurements that both the single commands and the study make.

pub mod counting;
pub mod listing;
pub mod moments;
pub mod timing;
pub mod weights;
