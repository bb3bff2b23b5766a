#!/usr/bin/env bash
#SBATCH --job-name=certqe-check
# One task of a Slurm array that checks a folder of certificates, or one large one, in N shards:
#
#     sbatch --array=1-N check.sbatch N REPORTS PATH [options of certqe-check]
#     certqe-check PATH [the same options] --merge REPORTS/*
#
# Task K writes REPORTS/K. If it is killed, submit it again with --array=K and the same N.
set -euo pipefail
shards=$1 reports=$2 task=$SLURM_ARRAY_TASK_ID
shift 2
mkdir -p "$reports"
exec certqe-check "$@" --shard "$task/$shards" --threads "${SLURM_CPUS_PER_TASK:-1}" \
    >"$reports/$task"
