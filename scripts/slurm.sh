#!/usr/bin/env bash
# Submits a campaign to Slurm: a job array of shards, and a merge that waits for it.
set -euo pipefail

usage() {
  cat <<'END'
usage: slurm.sh -n SHARDS -o DIR [-b RUNBENCH] [-s OPTION]... [-r FLAG]... [-w] [-- RUN FLAGS]

  -n SHARDS    the number of tasks in the job array
  -o DIR       a folder that all nodes see; the result is DIR/merged
  -b RUNBENCH  the program (default: runbench on the PATH)
  -s OPTION    an option for sbatch, such as -s --time=2:00:00; repeatable
  -r FLAG      a flag for the merge, such as -r --tie-tolerance=5%; repeatable
  -w           wait for the merge, and exit with its status

The same command again does only the runs that are missing.
END
}

refuse() {
  echo "slurm.sh: $1" >&2
  exit 2
}

# shard_job DIR SHARDS is one task of the array. With exec, Slurm's SIGTERM
# reaches runbench, which then leaves its folder in order.
shard_job() {
  local dir=$1 count=$2 index=$SLURM_ARRAY_TASK_ID
  exec "$dir/runbench" run --manifest "$dir/plan" --shard "$index/$count" --resume \
    --jobs "${SLURM_CPUS_PER_TASK:-1}" --out "$dir/shard-$index-of-$count"
}

# merge_job DIR SHARDS [FLAG...] reports on what there is, and fails if that is
# not everything. The plan is a source too, so that every missing run is named.
merge_job() {
  local dir=$1 count=$2
  shift 2
  shopt -s nullglob
  "$dir/runbench" report "$dir/plan" "$dir"/shard-*-of-"$count"/manifest.json --out "$dir/merged" "$@"
  if [[ -e $dir/merged/missing.txt ]]; then
    echo "slurm.sh: runs are missing; submit the same command again to do them" >&2
    exit 1
  fi
}

submit() {
  local count='' dir='' program=runbench wait=() sbatch_options=() merge_flags=() option
  while getopts 'n:o:b:s:r:wh' option; do
    case $option in
      n) count=$OPTARG ;;
      o) dir=$OPTARG ;;
      b) program=$OPTARG ;;
      s) sbatch_options+=("$OPTARG") ;;
      r) merge_flags+=("$OPTARG") ;;
      w) wait=(--wait) ;;
      h) usage && exit 0 ;;
      *) usage >&2 && exit 2 ;;
    esac
  done
  shift $((OPTIND - 1))
  [[ $count =~ ^[1-9][0-9]*$ ]] || refuse "-n needs the number of shards; see -h"
  [[ -n $dir ]] || refuse "-o needs a folder; see -h"
  command -v sbatch >/dev/null || refuse "sbatch is not on the PATH"
  program=$(command -v -- "$program") || refuse "found no runbench; install it, or name it with -b"

  # Bad input shows here, not in the queue. The manifest and a copy of the program
  # fix the campaign, whatever is edited or rebuilt while the jobs wait.
  [[ $dir == /* ]] || dir=$PWD/$dir
  "$program" run "$@" --plan-only --resume --out "$dir/plan"
  cmp -s "$program" "$dir/runbench" || cp "$program" "$dir/runbench"
  mkdir -p "$dir/logs"

  # ${a[@]+"${a[@]}"} is an array that may be empty, in a form that bash 4.2 takes.
  local sbatch=(sbatch --parsable ${sbatch_options[@]+"${sbatch_options[@]}"}) logs=${dir//%/%%}/logs array
  array=$("${sbatch[@]}" --job-name=gnepbench --array="1-$count" --output="$logs/shard-%a.log" \
    "$0" --shard-job "$dir" "$count")
  array=${array%%;*} # a federation adds ;CLUSTER
  echo "Submitted the job array $array; the merge will write $dir/merged." >&2
  "${sbatch[@]}" --job-name=gnepbench-merge --dependency="afterany:$array" --output="$logs/merge.log" \
    ${wait[@]+"${wait[@]}"} "$0" --merge-job "$dir" "$count" ${merge_flags[@]+"${merge_flags[@]}"}
}

case ${1-} in
  --shard-job) shard_job "${@:2}" ;;
  --merge-job) merge_job "${@:2}" ;;
  --help) usage ;;
  *) submit "$@" ;;
esac
