#!/usr/bin/env bash
# Runs a command beside a private Slurm of one node, which listens on loopback
# only and ends with the command. It is for testing slurm.sh, and needs root and
# Debian's slurm-wlm and munge.
#
# usage: slurm-local.sh COMMAND [ARGUMENT...]
set -euo pipefail
PATH=$PATH:/usr/sbin

if [[ $# -eq 0 || $EUID -ne 0 ]]; then
  echo "usage, as root: slurm-local.sh COMMAND [ARGUMENT...]" >&2
  exit 2
fi

# Slurm binds to the address of the host name. If that is not on loopback, go on
# under the name localhost, in a namespace that leaves the machine's name alone.
if [[ $(hostname) != localhost && $(getent ahostsv4 "$(hostname)" | head -n 1) != 127.* ]]; then
  exec unshare --uts bash -c 'hostname localhost && exec "$@"' - "$0" "$@"
fi

state=$(mktemp -d /tmp/slurm.XXXXXX) # short, since it holds sockets
chmod 755 "$state"
daemons=()

stop() {
  local status=$? i
  if [[ $status -ne 0 ]]; then tail -n 20 "$state"/*.log >&2 || true; fi
  if [[ ${#daemons[@]} -eq 3 ]]; then timeout 10 scancel --full --partition=local || true; fi
  for ((i = ${#daemons[@]} - 1; i >= 0; i--)); do
    kill "${daemons[i]}" 2>/dev/null || true
    wait "${daemons[i]}" || true
  done
  rm -rf "$state"
}
trap stop EXIT

# start DAEMON [ARGUMENT...]
start() {
  "$@" >"$state/$1.log" 2>&1 &
  daemons+=($!)
}

# await COMMAND [ARGUMENT...] tries the command for about a minute.
await() {
  local deadline=$((SECONDS + 60))
  until "$@"; do
    if ((SECONDS > deadline)); then
      echo "slurm-local.sh: gave up waiting for: $*" >&2
      exit 1
    fi
    sleep 0.1
  done
}

node_is_idle() { [[ $(sinfo --noheader --format=%T 2>/dev/null) == idle ]]; }

# Two ports below the range that the system hands out, and not in use.
port=$((20000 + RANDOM % 5000 * 2))
while grep -qiE ":($(printf '%04x|%04x' "$port" $((port + 1)))) " /proc/net/tcp; do port=$((port + 2)); done

host=$(hostname -s)
export SLURM_CONF=$state/slurm.conf
cat >"$SLURM_CONF" <<END
ClusterName=local
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$state/munge.socket
StateSaveLocation=$state
SlurmdSpoolDir=$state/spool
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=$host NodeAddr=127.0.0.1 CPUs=4
PartitionName=local Nodes=$host Default=YES State=UP
END

(umask 077 && head -c 128 /dev/urandom >"$state/munge.key")
start munged --foreground --key-file="$state/munge.key" --socket="$state/munge.socket" \
  --pid-file="$state/munged.pid" --seed-file="$state/munged.seed"
await test -S "$state/munge.socket"
start slurmctld -D
start slurmd -D
await node_is_idle

"$@"
