// Writes node.txt: `node print.js > node.txt`.
const { inspect } = require("util");

class TreeNode {
  constructor(val, left, right) {
    Object.assign(this, { val, left, right });
  }
}

function show(way, leaf, node, text = JSON.stringify) {
  const build = (word) => (word.shift() === "(" ? node(word.length, build(word), build(word)) : leaf);
  console.log("#", way);
  for (const word of ["(()())()", "((()))", "()"]) console.log(text(build([...word])) + "\n");
}

show("class", null, (k, l, r) => new TreeNode(k, l, r));
show("class, inspected", null, (k, l, r) => new TreeNode(k, l, r), (tree) => inspect(tree, { depth: null }));
show("sides left out", undefined, (v, l, r) => ({ v, l, r }), (tree) => JSON.stringify(tree, null, 1));
show("arrays", null, (k, l, r) => [l, k, r]);
show("arguments", { id: "a" }, (k, l, r) => ({ op: "+", args: [l, r] }));
show("operands", { type: "num", n: 1 }, (k, lhs, rhs) => ({ type: "add", rhs, lhs }));
show("tagged", { kind: "empty" }, (value, left, right) => ({ kind: "node", value, left, right }));
show("children", { name: "x" }, (k, l, r) => ({ name: "f", children: [l, r] }));
