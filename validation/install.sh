#!/bin/sh
# Installs the committed spatfall outside the checkout in each way that users can, and runs the main job.
# It makes four release builds, which share their dependencies.
set -eu

repository=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
# In the checkout's own target folder, cargo would take what was built there for the installed copy.
export CARGO_TARGET_DIR="$scratch/target"

main_job() {
    "$1/bin/spatfall" run apalachicola --out "$1/results"
    for file in summary.csv report.html animation.gif; do
        test -s "$1/results/$file"
    done
}

cargo install --locked --git "file://$repository" --root from-git spatfall
main_job from-git

# The packages name each other by version alone, so each is patched to its unpacked copy.
git clone --quiet "$repository" clone
(cd clone && cargo package --workspace --exclude spatfall-python --exclude spatfall-speed --no-verify --target-dir "$scratch/packed")
python3 -m pip wheel --quiet --no-deps --wheel-dir wheels ./clone
rm -rf clone
mkdir unpacked
echo "[patch.crates-io]" > patches.toml
for package in packed/package/*.crate; do
    tar -xzf "$package" -C unpacked
    folder=$(basename "$package" .crate)
    if [ "${folder%-*}" != spatfall ]; then
        echo "${folder%-*} = { path = \"$scratch/unpacked/$folder\" }" >> patches.toml
    fi
done
cargo install --config patches.toml --path unpacked/spatfall-[0-9]* --root from-packages
main_job from-packages

python3 -m venv from-wheel
from-wheel/bin/pip install --quiet wheels/spatfall-*-abi3-*.whl
main_job from-wheel

python3 -m venv from-pip
from-pip/bin/pip install --quiet "git+file://$repository"
main_job from-pip

for way in from-packages from-wheel from-pip; do
    cmp from-git/results/summary.csv "$way/results/summary.csv"
done
echo "Every installation ran the main job, with the same answer."
