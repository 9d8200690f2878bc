# Starts the calling script again in namespaces of its own, and gives it an empty folder in $work.

jar=$here/../../target/reweave.jar

if [[ ${1:-} != --inside ]]; then
  ((EUID == 0)) || { echo "Network namespaces need root: run this with sudo." >&2; exit 2; }
  for tool in java ip nft wg wireguard-go bird sysctl ping curl jq unshare ${more_tools:-}; do
    command -v "$tool" >/dev/null || {
      echo "$tool is missing. On Debian: apt-get install iproute2 nftables wireguard-tools wireguard-go bird2 procps iputils-ping curl jq ${more_tools:-}" >&2
      exit 2
    }
  done
  [[ -f $jar ]] || (cd "$here/../.." && ./mvnw --batch-mode --quiet -DskipTests package)
  # When this ends, however it ends, its processes, interfaces and files go with its namespaces.
  exec unshare --net --mount --pid --fork --kill-child --mount-proc "$0" --inside
fi

mount -t tmpfs tmpfs /run
work=/run/example
mkdir "$work"

export work PATH="$here/../../bin:$PATH"
export REWEAVE_JAVA_OPTS="-XX:TieredStopAtLevel=1 -XX:-UsePerfData -Djava.io.tmpdir=$work"
