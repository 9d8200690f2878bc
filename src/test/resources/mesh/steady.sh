# Counts the routes that change in ten minutes, while TCP fills lines of 20 Mbit/s in all directions.
. "$(dirname "$BASH_SOURCE")/triangle.sh"
kill "$supervisor"
for host in 1 2 3; do
  on "$host" tc qdisc replace dev eth0 root tbf rate 20mbit burst 32k latency 50ms
  on "$host" iperf3 --server --daemon
done
sleep 20
for host in 1 2 3; do
  on "$host" ip -6 route show table all >"routes$host"
  on "$host" timeout 600 ip -6 monitor route >>"routes$host" &
  on "$host" iperf3 --client "$mesh.$((host % 3 + 1))" --time 600 --json >"load$host" &
  loads+=($!)
done
wait "${loads[@]}"
# BIRD also writes a route again when only its metric has changed.
changes=$(awk '/table 7710/ && !/^Deleted/ { route = FILENAME ($1 == "unreachable" ? $2 : $1); changes += route in last && last[route] != $5; last[route] = $5 }
  END { print changes + 0 }' routes?)
echo "$changes route changes, under $(jq '.end.sum_received.bits_per_second / 1e6 | floor' load? | xargs) Mbit/s"
echo "$(cat h?.log | grep -c 'is failing: [nl]' || true) links were failing"
