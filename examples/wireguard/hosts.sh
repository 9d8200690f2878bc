# Hosts in network namespaces, joined by a bridge on which the supervisor also sits. Those behind
# NAT reach it only through a router of their own, which lets no connection in.

hosts=(1 2 3 4 5 6)
behind_nat=(2 4)
lan=10.66.0
home=192.168.7
mesh=10.77.0

# Runs a command on a host. Each has its own folders for the sockets of BIRD and wireguard-go.
on() {
  ip netns exec "h$1" sh -ec 'for each in reweave-mesh wireguard; do mount --bind "$0/$each" "/run/$each"; done; exec "$@"' \
    "$work/run$1" "${@:2}"
}

is_behind_nat() { [[ " ${behind_nat[*]} " == *" $1 "* ]]; }

# Empty for a host that has none.
address_of() { is_behind_nat "$1" || echo "http://$lan.$1:9100"; }

plug_into_lan() {
  ip link add "port$2" type veth peer eth0 netns "$1"
  ip link set "port$2" master lan up
  ip netns exec "$1" sh -ec "ip address add $lan.$2/24 dev eth0; ip link set eth0 up"
}

put_behind_router() {
  ip netns add "router$1"
  plug_into_lan "router$1" "$1"
  ip -netns "router$1" link add home type veth peer eth0 netns "h$1"
  ip netns exec "router$1" sh -ec "ip address add $home.1/24 dev home; ip link set home up; sysctl -q net.ipv4.ip_forward=1"
  ip netns exec "router$1" nft -f - <<'RULES'
table ip router {
  chain out { type nat hook postrouting priority srcnat; oifname "eth0" masquerade random; }
  chain through { type filter hook forward priority filter; iifname "eth0" ct state != established drop; }
  chain own { type filter hook input priority filter; iifname "eth0" drop; }
}
RULES
  on "$1" sh -ec "ip address add $home.2/24 dev eth0; ip link set eth0 up; ip route add default via $home.1"
}

make_hosts() {
  ip link set lo up
  ip link add lan type bridge
  ip address add "$lan.254/24" dev lan
  ip link set lan up
  mkdir /run/reweave-mesh /run/wireguard
  for host in "${hosts[@]}"; do
    ip netns add "h$host"
    mkdir -p "$work/run$host"/{reweave-mesh,wireguard}
    on "$host" ip link set lo up
    if is_behind_nat "$host"; then
      put_behind_router "$host"
    else
      plug_into_lan "h$host" "$host"
        fi
  done
}

# Succeeds if each of these hosts has so many tunnels.
have_tunnels() {
  local host
  for host in "${@:2}"; do
    (($(on "$host" wg show reweave0 peers | wc -l) == $1)) || return 1
  done
}

# Has the first host's firewall drop what comes from the second and goes to it: all of that, or only a protocol.
block() {
  on "$1" nft -f - <<RULES
table ip blocked {
  chain in { type filter hook input priority filter; ip saddr $lan.$2 ${3:+ip protocol $3} drop; }
  chain out { type filter hook output priority filter; ip daddr $lan.$2 ${3:+ip protocol $3} drop; }
}
RULES
}

unblock() { on "$1" nft delete table ip blocked; }

# As if its power had failed.
kill_host() {
  on "$1" ip link set eth0 down
  disown -a
  ip netns pids "h$1" | xargs kill -KILL
}

reaches() { on "$1" ping -c 1 -W 1 "$mesh.$2" >/dev/null 2>&1; }

# Tries a condition for up to so many seconds, and ends the run if it never holds.
await() {
  local deadline=$((SECONDS + $1))
  until "${@:2}"; do
    ((SECONDS < deadline)) || { echo "Not within $1 s: ${*:2}" >&2; exit 1; }
    sleep 0.3
  done
}
