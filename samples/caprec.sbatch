#!/bin/bash
#SBATCH --job-name=caprec
#SBATCH --requeue
#
# Runs caprec under Slurm. As an array, each task does one shard; on its own, it does what is missing and prints the
# result. Give both the same arguments, with a --state that every node can reach:
#
#   work=(bayes records.csv --lists a,b,c --stratify region,year --impute 100 --state state --json)
#   shards=$(sbatch --parsable --array=0-99 --cpus-per-task=4 caprec.sbatch "${work[@]}")
#   sbatch --dependency=afterany:$shards --cpus-per-task=16 --output=result.json --error=result.log \
#     caprec.sbatch "${work[@]}"
#
# Set CAPREC if the command is not on the path.
set -euo pipefail

options=(--threads "${SLURM_CPUS_PER_TASK:-1}")
if [ -n "${SLURM_ARRAY_TASK_ID:-}" ]; then
  options+=(--shard slurm)
fi
exec "${CAPREC:-caprec}" "$@" "${options[@]}"
