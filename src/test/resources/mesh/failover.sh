# How soon traffic leaves a bad link, and how steady the routes are on good ones.
. "$(dirname "$BASH_SOURCE")/triangle.sh"
. "$(dirname "$hosts_file")/pings.sh"
. "$(dirname "$hosts_file")/costs.sh"
kill "$supervisor"

# By the routes, since an echo could be lost.
hops() { on "$1" ip -6 route get "$2" | grep -o 'dev [^ ]*'; }
await 60 is_direct
ends=("$(transport_of 1)" "$(transport_of 2)")
direct=("$(hops 2 "${ends[0]}")" "$(hops 1 "${ends[1]}")")
has_left() { [[ $(hops 2 "${ends[0]}") != "${direct[0]}" && $(hops 1 "${ends[1]}") != "${direct[1]}" ]]; }

# A restart makes the agents forget the relapses.
mend() {
  spoil 'ip length 1'
  for host in 1 2; do stop "$host" && start "$host"; done
  await 120 is_direct
  sleep $((6 + RANDOM % 4))
}

for percent in 5 30; do
  for _ in 1 2 3 4; do
    spoil "numgen random mod 100 < $percent"
    started=$(date +%s%3N)
    await 60 has_left
    echo "At $percent% each way, both directions have left after $(($(date +%s%3N) - started)) ms"
    mend
  done
done

for _ in 1 2 3 4 5 6; do
  start_pings 1-2
  sleep "1.$RANDOM"
  spoil ''
  sleep 5
  report_pings "All packets dropped" 2>/dev/null
  mend
done
