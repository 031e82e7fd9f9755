#!/usr/bin/env bash
# Runs a command with a one-machine Slurm cluster up, and exits with its code.
#
#   scripts/slurm.sh go test ./...
#
# It needs root and Debian's slurm-wlm and munge. The cluster listens on loopback
# only, lives in a temporary folder, and leaves any other Slurm on the machine alone.
set -euo pipefail
PATH=$PATH:/usr/sbin

fail() {
	echo "slurm.sh: $*" >&2
	exit 2
}

(($# > 0)) || fail "give the command to run"
((EUID == 0)) || fail "slurmd needs root"
for program in munged slurmctld slurmd sbatch; do
	command -v $program >/dev/null || fail "$program is missing; install slurm-wlm and munge"
done
# The daemons listen on the address of the machine's name.
host=$(hostname -s)
address=$(getent ahostsv4 "$(hostname)" | awk 'NR == 1 {print $1}') || true
[[ $address == 127.* ]] || fail "$(hostname) resolves to '$address'; it must be a loopback address"

state=$(mktemp -d)
chmod 755 "$state"
export SLURM_CONF=$state/slurm.conf
daemons=()

# stop ends the jobs of this cluster, and then its daemons, the last first.
stop() {
	if [[ -e $state/ready ]]; then
		scancel --quiet --full --signal=KILL --partition=test 2>/dev/null || true
		scancel --quiet --partition=test || true
		await no_jobs || true
	fi
	for pid in "${daemons[@]}"; do
		kill "$pid" 2>/dev/null && wait "$pid" || true
	done
	rm -rf "$state"
}
trap stop EXIT
trap 'exit 130' INT TERM

start() {
	"$@" >>"$state/daemons.log" 2>&1 &
	daemons=("$!" "${daemons[@]}")
}

await() {
	for _ in {1..150}; do
		"$@" && return
		sleep 0.2
	done
	return 1
}

no_jobs() { [[ -z $(squeue --noheader) ]]; }
node_is_idle() { [[ $(sinfo --noheader --format=%t 2>/dev/null) == idle ]]; }

# Two ports below the ephemeral range that nothing uses, so that clusters can run side by side.
in_use() { grep -qis ":$(printf %04x "$1") " /proc/net/tcp /proc/net/tcp6; }
port=$((20000 + RANDOM % 5000 * 2))
while in_use $port || in_use $((port + 1)); do port=$((port + 2)); done

cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=$host($address)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$state/munge.socket
SlurmUser=root
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=$host NodeAddr=$address CPUs=8
PartitionName=test Nodes=ALL Default=YES
CONF

mkdir "$state/controller" "$state/node"
(umask 077 && head -c 128 /dev/urandom >"$state/munge.key")
start munged --foreground --key-file="$state/munge.key" --socket="$state/munge.socket" \
	--pid-file="$state/munged.pid" --seed-file="$state/munge.seed"
await test -S "$state/munge.socket" || fail "munged did not start: $(cat "$state/daemons.log")"
start slurmctld -D
start slurmd -D -N "$host"
await node_is_idle || fail "Slurm did not start: $(cat "$state/daemons.log")"
touch "$state/ready"

# The tests submit jobs only where this is set, and so never to a cluster that people use.
MCVALIDATE_TEST_SLURM=1 "$@"
