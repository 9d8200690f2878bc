# A triangle of h1, h2 and h3.
start_supervisor
found
join 2 1
join 3 1
await 60 holds '' '.nodeCount == 3'
await 60 holds /links 'all(.items[]; .health == "WORKING")'
api '/plans?execute=true' -d '{"shape": "ring"}' >/dev/null
await 120 holds /links '[.items[] | select(.health == "WORKING" and .lossPercent == 0)] | length == 3'

# Has h1 and h2 lose those packets of each other that fit a rule.
spoil() {
  for host in 1 2; do
    on "$host" nft "table ip path; flush table ip path
      table ip path { chain in { type filter hook prerouting priority -460; ip saddr $lan.$((3 - host)) $1 drop; }; }"
  done
}
is_direct() { on 1 ping -c 1 -W 1 -t 1 "$(transport_of 2)" >/dev/null && on 2 ping -c 1 -W 1 -t 1 "$(transport_of 1)" >/dev/null; }
is_detoured() { says exceeded on 1 ping -c 1 -W 1 -t 1 "$(transport_of 2)" && says exceeded on 2 ping -c 1 -W 1 -t 1 "$(transport_of 1)"; }
link='.items[] | select(.source == "h1" and .target == "h2")'
