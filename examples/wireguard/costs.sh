# TCP across the mesh, a subnet behind one host, and what the mesh costs.

subnet=192.168.9

# Gives a host a network of its own, with one machine that knows nothing of the mesh.
add_subnet() {
  ip netns add office
  ip -netns "h$1" link add office type veth peer eth0 netns office
  on "$1" sh -ec "ip address add $subnet.1/24 dev office; ip link set office up"
  ip netns exec office sh -ec "ip address add $subnet.2/24 dev eth0; ip link set eth0 up"
}

serve_once() {
  on "$1" iperf3 --server --one-off --daemon
  await 10 on "$1" sh -c 'ss -ltn | grep -q :5201'
}

# In small writes, since a burst can overflow wireguard-go's socket buffer, which would cost pings too.
start_transfer() {
  serve_once "$2"
  on "$1" sh -c 'echo $$ >transfer.pid; exec "$@"' sh iperf3 --client "$mesh.$2" --bitrate 2M --length 4K --time 900 --json >transfer &
  transfer=$!
}

# Fails if the connection has ended early.
report_transfer() {
  kill "$(<transfer.pid)"
  wait "$transfer" || true
  jq -r '"  one TCP connection has carried \([.intervals[].sum.bytes] | add / 1e6 | floor) MB meanwhile"' transfer
}

megabits() {
  serve_once "$2"
  on "$1" iperf3 --client "$3" --time 5 --json | jq '.end.sum_received.bits_per_second / 1e6 | floor'
}

# Expects the line h2, h1, h5, h6.
report_throughput() {
  local host
  await 30 reaches 2 6
  for host in 1 5; do
    (umask 077 && wg genkey >"plain$host")
  done
  for host in 1 5; do
    on "$host" sh -ec "wireguard-go plain >/dev/null 2>&1; ip address add 10.88.0.$host/24 dev plain; ip link set plain up
      wg set plain private-key plain$host listen-port 51820 peer $(wg pubkey <"plain$((6 - host))") \
        allowed-ips 10.88.0.0/24 endpoint $lan.$((6 - host)):51820"
  done
  echo "  Mbit/s: $(megabits 1 5 10.88.0.5) with plain wireguard-go, $(megabits 1 5 "$mesh.5") over one hop, $(megabits 2 6 "$mesh.6") over three"
}

# The ticks include the programs that a process has run.
ticks_of() { awk '{ print $14 + $15 + $16 + $17 }' "/proc/$1/stat"; }

report_idle_cost() {
  local pid seconds=${seconds:-20}
  local -A before
  for pid in $(ip netns pids "h$1"); do
    [[ ! $(cat "/proc/$pid/comm" 2>/dev/null) =~ ^(java|bird|wireguard-go|nft)$ ]] || before[$pid]=$(ticks_of "$pid")
  done
  sleep $seconds
  for pid in "${!before[@]}"; do
    awk -v ticks=$(($(ticks_of "$pid") - before[$pid])) -v seconds=$seconds '/^Name/ { name = $2 }
      /^VmRSS/ { printf "  idle %s: %d MiB, %.1f%% of a core\n", name, $2 / 1024, ticks / seconds }' "/proc/$pid/status"
  done
}
