# The same tunnels with no coordination: each host switches to its new peers at a time of its own.

call_hook() {
  on "$2" env REWEAVE_NODE_ATTR_WG_INDEX="$2" REWEAVE_PEER_KEY="h$3" REWEAVE_PEER_ATTR_WG_INDEX="$3" \
    REWEAVE_PEER_ATTR_WG_KEY="${wg_key[$3]}" REWEAVE_PEER_ADDRESS="$(address_of "$3")" "$here/hook" "$1"
}

has_link() { [[ " $1 " == *" $2-$3 "* || " $1 " == *" $3-$2 "* ]]; }

switch_naively() {
  local host other jobs=()
  for host in 1 2 3 4 5; do
    (
      sleep "$((host * 2 % 5 * 6))e-1" # spread over 2.4 seconds
      for other in 1 2 3 4 5; do
        if has_link "$1" "$host" "$other" && ! has_link "$2" "$host" "$other"; then
          call_hook down "$host" "$other" &
        elif has_link "$2" "$host" "$other" && ! has_link "$1" "$host" "$other"; then
          call_hook up "$host" "$other" &
        fi
      done
      wait
    ) &
    jobs+=($!)
  done
  wait "${jobs[@]}"
}

run_naively() {
  local pair
  echo "The naive way: line, star, ring"
  switch_naively "" "$(links_of line)"
  start_pings "$@"
  for change in "line star" "star ring"; do
    switch_naively "$(links_of "${change% *}")" "$(links_of "${change#* }")"
    for pair in "$@"; do
      await 60 reaches "${pair%-*}" "${pair#*-}"
    done
    sleep 1
  done
  report_pings Naive
  switch_naively "$(links_of ring)" ""
}
