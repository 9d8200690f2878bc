# Pings that cross the tunnels, twenty a second for each pair, and what became of them.

declare -a pingers

start_pings() {
  local pair
  for pair in "$@"; do
    await 30 reaches "${pair%-*}" "${pair#*-}"
  done
  for pair in "$@"; do
        ping_from "${pair%-*}" "$mesh.${pair#*-}"
  done
}

ping_from() {
  # Job control keeps SIGINT working in the background, and ping needs it to print its totals.
  set -m
  ip netns exec "h$1" ping -D -n -i 0.05 -c 18000 "$2" >"$work/ping-$1-$2" 2>&1 &
  pingers+=($!)
  set +m
}

# Prints the totals, and sets lost. A gap is the time that a pair went without a reply.
# A ping that is still under way at the end is not counted; a silent end counts as a gap.
report_pings() {
  local ended sent longest_gap
  ended=$(date +%s.%N)
  kill -INT "${pingers[@]}"
  wait "${pingers[@]}" 2>/dev/null || sleep 0.5
  pingers=()
  read -r sent lost longest_gap < <(awk -v ended="$ended" '
    function gap(now) { if (last && now - last > longest) longest = now - last; last = now }
    function close_file() { gap(ended); sent += highest; last = highest = 0 }
    FNR == 1 && NR > 1 { close_file() }
    /bytes from/ && !/DUP/ {
      gap(substr($1, 2, length($1) - 2)); received++
            split($6, sequence, "=")
      if (sequence[2] > highest + 1 && highest) print "  a gap at " int(last) " in " FILENAME >"/dev/stderr"
      if (sequence[2] + 0 > highest) highest = sequence[2] + 0
    }
    END { close_file(); printf "%d %d %d\n", sent, sent - received, longest * 1000 }' "$work"/ping-*)
  rm "$work"/ping-*
  printf '  %s %d pings sent, %d lost, longest gap %d ms\n' "$1:" "$sent" "$lost" "$longest_gap"
}
