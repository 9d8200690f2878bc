# What the mesh costs on the line h1, h2, h3, h4. It runs with release 0.1.0 too.
. "$(dirname "$hosts_file")/costs.sh"
start_supervisor
export REWEAVE_SUPERVISOR=http://$lan.254:8080 REWEAVE_ALLOW_HTTP=true
found
kill "$supervisor"
join 2 1
join 3 2
await 60 reaches 1 3
join 4 3
started=$(date +%s%3N)
for host in 1 2 3; do await 60 pings 4 -W 0.2 "$mesh.$host"; done
echo "A newcomer reaches all members $(($(date +%s%3N) - started)) ms after its agent listens"
sleep 30
seconds=60 report_idle_cost 2
for host in 2 4; do
  echo "To h$host: ping $(on 1 ping -q -c 300 -i 0.02 "$mesh.$host" | awk -F/ '/^rtt/ { print $5 }') ms," \
    "TCP $(for _ in 1 2 3; do megabits 1 "$host" "$mesh.$host" && sleep 1; done | xargs) Mbit/s"
done
