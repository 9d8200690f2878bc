# The line h4, h1, h2, h3. The supervisor is gone once the mesh is founded.
start_supervisor
echo 'router id 1.1.1.1; protocol device {} protocol radv { interface "lan" { max ra interval 600; }; }' >radv.conf
bird -c radv.conf -s radv.ctl
await 60 says 'proto ra' on 1 ip -6 route show default
on 1 ip route add 10.0.0.0/8 dev eth0
found
kill "$supervisor"
join 2 1 --route 10.66.0.0/16
join 3 2 "$setting.allow=tcp/9100 from *1"
join 4 1 "$setting.accept-routes-from=h2"
await 60 reaches 4 3

echo "A forwarder sees only encrypted packets"
count 2 forward 'udp dport != 7710'
await 30 pings 1 -M do -s 1252 "$mesh.3"
(($(counted 2 forward) == 0))

echo "Access rules hold, also without their agent and their filter"
opens 1 "$mesh.3"
never opens 2 "$mesh.3"
on 3 nft flush ruleset
await 10 opens 1 "$mesh.3"
stop 3
says 'agent is not running' on 3 reweave doctor h3 --peer h2.mesh.internal
echo 'reweave.node.wireguard.allow=any from *' >>h3/node.properties
says 'given twice' on 3 reweave node h3
sed -i '$d' h3/node.properties
on 3 iperf3 --server --daemon --port 9100
connects() { on "$1" timeout 2 bash -c "exec 3<>/dev/tcp/$mesh.3/9100" 2>/dev/null; }
await 10 connects 1
never connects 2
on 3 nft flush ruleset
never connects 2
stop 2
on 2 nft flush ruleset
never on 2 timeout 2 bash -c "exec 3<>/dev/tcp/$(transport_of 3)/9100" 2>/dev/null
start 2
end 3 iperf3
start 3
await 30 reaches 1 3

echo "The host's other networks are left alone"
says 'dev eth0' on 1 ip route get "$mesh.99"
never on 4 ip route get "$mesh.99" 2>/dev/null
ip route add "$mesh.1" via "$lan.1"
never ping -c 1 -W 1 "$mesh.1" >/dev/null
ip route replace "$mesh.1" dev lan
never ping -c 1 -W 1 "$mesh.1" >/dev/null
never says lladdr ip neighbour show "$mesh.1"
says 'proto ra' on 1 ip -6 route show default

echo "A subnet that covers the neighbour's address carries all but the tunnel"
says 'dev rw-mesh' on 4 ip route get "$lan.1"
pings 4 "$lan.3"
reaches 4 1

echo "A neighbour can forge no source, with or without encryption"
stop 2
on 2 nft flush ruleset
count 1 input "ip saddr $mesh.3"
on 2 ip address add "$mesh.3/32" dev lo
never pings 2 -I "$mesh.3" "$mesh.1"
link=$(on 2 ip -j -6 route get "$(transport_of 1)" | jq -r '.[0] | "via inet6 \(.gateway) dev \(.dev)"')
on 2 ip route replace "$mesh.1" $link table 7711
on 1 sysctl -q net.ipv4.conf.all.rp_filter=0
never pings 2 -I "$mesh.3" "$mesh.1"
(($(counted 1 input) == 0))
on 2 ip address delete "$mesh.3/32" dev lo
on 2 ip route delete "$mesh.1" table 7711
start 2

echo "doctor names the hop where packets end"
on 2 nft 'table inet hole { chain hole { type filter hook forward priority 0; drop; }; }'
says 'get as far as h2' on 4 reweave doctor h4 --peer h3
on 2 nft delete table inet hole

echo "An evicted member goes from every table"
on 2 reweave evict h2 h3 --force 2>>commands.log
await 30 never says "$mesh.3" on 4 wg show rw-mesh allowed-ips
never reaches 4 3
never says 'dev eth0' on 1 ip route get "$mesh.3"
