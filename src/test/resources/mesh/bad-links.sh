. "$(dirname "$BASH_SOURCE")/triangle.sh"

echo "Traffic leaves a lossy link, and comes back"
await 60 is_direct
spoil 'ip protocol udp numgen random mod 100 < 5'
await 60 is_detoured
await 60 holds /links "$link | .health == \"WORKING\" and .lossPercent > 3"
spoil 'ip protocol udp ip length 1'
await 120 is_direct

echo "A link that drops large packets fails"
spoil 'ip protocol udp ip length > 1300'
await 60 is_detoured
await 60 holds /links "$link | .health == \"FAILING\" and (.message | test(\"large packets\"))"
pings 1 -s 1252 "$mesh.2"

echo "A member without transit is no detour, so the lossy link stays in use"
stop 3
echo reweave.node.transit=false >>h3/node.properties
start 3
spoil 'ip protocol udp numgen random mod 100 < 10'
await 60 holds /links "$link | .health == \"WORKING\" and .lossPercent > 3"
count 3 forward ''
await 30 is_direct
await 30 reaches 1 2
(($(counted 3 forward) == 0))
reaches 3 2
says NODE_POLICY api /plans -d '{"remove": [["h1", "h2"]]}'

echo "A member without transit that others lie behind is a fault"
join 4 3
await 60 holds '' '.health.behindNoTransit == ["h4"] and (.health.healthy | not)'
