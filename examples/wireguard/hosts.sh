# Six hosts in network namespaces, joined by a bridge on which the supervisor also sits.

lan=10.66.0
mesh=10.77.0
declare -a wg_key

on() { ip netns exec "h$1" env WG_KEY_FILE="$work/h$1.key" BIRD_DIR="$work/bird$1" "${@:2}"; }

make_hosts() {
  ip link set lo up
  ip link add lan type bridge
  ip address add "$lan.254/24" dev lan
  ip link set lan up
  for host in 1 2 3 4 5 6; do
    ip netns add "h$host"
    ip link add "port$host" type veth peer eth0 netns "h$host"
    ip link set "port$host" master lan up
    on "$host" sh -ec "ip address add $lan.$host/24 dev eth0; ip link set eth0 up; ip link set lo up"
    wg_key[host]=$(umask 077 && wg genkey | tee "$work/h$host.key" | wg pubkey)
  done
}

# The links of a shape over hosts 1 to 5.
links_of() {
  case $1 in
    line) echo 1-2 2-3 3-4 4-5 ;;
    star) echo 1-2 1-3 1-4 1-5 ;;
    ring) echo 1-2 2-3 3-4 4-5 1-5 ;;
  esac
}

# Succeeds if the hosts' tunnels are exactly these links, at both ends.
tunnels_are() {
  local wanted found
  wanted=$(for link in "$@"; do echo "rw$link" && echo "rw${link#*-}-${link%-*}"; done | sort)
  found=$(for host in 1 2 3 4 5 6; do on "$host" ls /sys/class/net; done | grep '^rw' | sort)
  [[ $found == "$wanted" ]]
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
