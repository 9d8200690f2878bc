# What the scenarios share. They are typed into examples/wireguard/lab, where host 4 is behind NAT.
set -eEu
exec </dev/null
. "$hosts_file"
hosts=(1 2 3 4) behind_nat=(4)
trap '((BASH_SUBSHELL > 0)) || echo "Failed in line $LINENO, called from ${BASH_LINENO[*]}" >&2' ERR
trap '(($? == 0)) || tail -n 12 h*.log' EXIT

setting=--set=reweave.node.wireguard

start_supervisor() {
  reweave supervisor --server.address="$lan.254" >supervisor.log 2>&1 &
  supervisor=$!
  await 120 test -s data/https-address
  export REWEAVE_SUPERVISOR=$(<data/https-address) REWEAVE_TOKEN=$(<data/token)
  await 120 curl --noproxy '*' -sf -o /dev/null "http://$lan.254:8080/actuator/health"
}

api() { curl --noproxy '*' -sS -H "Authorization: Bearer $REWEAVE_TOKEN" "${@:2}" "http://$lan.254:8080/api/v1/overlays/mesh$1"; }
holds() { api "$1" | jq -e "$2" >/dev/null; }

start() {
  on "$1" sh -c 'echo $$ >"$0.pid"; exec reweave node "$0"' "h$1" >>"h$1.log" 2>&1 &
  await 120 opens "$1" 127.0.0.1
}

stop() {
  kill "$(<"h$1.pid")"
  await 30 test ! -e "/proc/$(<"h$1.pid")"
}

# Runs found or join on a host, whose mesh address then ends with its number.
enrol() {
  local reach=(--outbound-only)
  is_behind_nat "$1" || reach=(--address "$(address_of "$1")")
  on "$1" reweave "${@:2}" --out "h$1" "${reach[@]}" --mesh-address "$mesh.$1" 2>>commands.log
}

found() {
  enrol 1 found --name mesh --supervisor "$REWEAVE_SUPERVISOR" --wireguard --prefix "$mesh.0/24" "$@"
  start 1
}

# The newcomer, its sponsor, and further flags.
join() {
  enrol "$1" join "$(on "$2" reweave invite "h$2" 2>/dev/null)" "${@:3}"
  start "$1"
}

# Whether a host can open a connection to an agent's port.
opens() { on "$1" curl --noproxy '*' -sf -m 2 -o /dev/null "http://$2:9100/actuator/health"; }

pings() { on "$1" ping -c 1 -W 1 "${@:2}" >/dev/null 2>&1; }
never() { ! "$@"; }
says() { grep -q -- "$1" <<<"$("${@:2}" 2>&1)"; }

# Has a host count the packets that fit a rule at a hook, and tells that count.
count() { on "$1" nft "table inet $2 { chain $2 { type filter hook $2 priority 100; $3 counter; }; }"; }
counted() { on "$1" nft -j list table inet "$2" | jq '[.. | .packets? // empty] | add'; }

# Ends the processes of that name on a host.
end() { ip netns pids "h$1" | while read -r pid; do [[ $(<"/proc/$pid/comm") != "$2" ]] || kill "$pid"; done 2>/dev/null; }

transport_of() { on "$1" ip -j address show lo deprecated | jq -r '.[0].addr_info[].local // empty'; }
