#!/usr/bin/env bash
#SBATCH --job-name=certqe
# One task of a Slurm array that solves a folder of problems in N shards:
#
#     sbatch --array=1-N solve.sbatch N RESULTS FOLDER --out DIR [options of certqe batch]
#
# Task K writes RESULTS/K.jsonl. If it is killed, submit it again with --array=K and the same N.
set -euo pipefail
shards=$1 results=$2 task=$SLURM_ARRAY_TASK_ID
shift 2
mkdir -p "$results"
exec certqe batch "$@" --shard "$task/$shards" --threads "${SLURM_CPUS_PER_TASK:-1}" \
    >"$results/$task.jsonl"
