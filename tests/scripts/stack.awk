# From GCC's -fcallgraph-info=su: the deepest stack, in bytes, below each function whose name matches `roots`.
# Fails on recursion, on an indirect call, on a frame of varying size, and above `limit`.
BEGIN { FS = "\"" }
/^node:/ {
  name[$2] = $4
  if (match($4, /[0-9]+ bytes \(static\)/)) frame[$2] = substr($4, RSTART) + 0
  else if ($4 ~ /bytes|Indirect/) fault = "no fixed frame: " $4
}
/^edge:/ { callee[$2, ++calls[$2]] = $4 }

function depth(node,    i, below, deepest) {
  if (node in known) return known[node]
  if (node in open) { fault = "recursion: " name[node]; return 0 }
  open[node] = 1
  for (i = 1; i <= calls[node]; ++i) if ((below = depth(callee[node, i])) > deepest) deepest = below
  return known[node] = frame[node] + deepest
}

END {
  for (node in frame) {
    bytes = depth(node)
    if (!match(name[node], roots)) continue
    print substr(name[node], RSTART, RLENGTH - 1), bytes
    if (limit > 0 && bytes > limit) fault = name[node] " takes " bytes " bytes of stack"
  }
  if (fault != "") { print "FAILED: " fault > "/dev/stderr"; exit 1 }
}
