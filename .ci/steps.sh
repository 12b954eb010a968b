# The words in which .ci/run is written. Any failure ends the run, and with it what runs beside.
scratch=$(mktemp -d)
declare -A unawaited=()

# step TITLE: heads the commands below it.
step() { printf '\n== %s (at %d s)\n' "$1" "$SECONDS"; }

# beside TITLE COMMAND...: starts a step in the background. Its output waits for `await`.
beside() {
  set -m # a process group of its own, so that all of it can be ended
  (
    exec >"$scratch/$BASHPID.log" 2>&1 </dev/null
    "${@:2}"
    echo "It ended at $SECONDS s."
  ) &
  set +m
  unawaited[$1]=$!
}

# beside TITLE idly COMMAND...: takes only the time that other steps leave. Not for what has a time-out.
idly() {
  renice -n 19 -p $BASHPID >/dev/null
  "$@"
}

# await TITLE: prints that step's output, and fails if it did.
await() {
  local process=${unawaited[$1]} status=0
  wait "$process" || status=$?
  unset 'unawaited[$1]'
  step "$1"
  cat "$scratch/$process.log"
  return $status
}

await_all() {
  local title
  for title in "${!unawaited[@]}"; do await "$title"; done
}

clear_up() {
  local process
  for process in "${unawaited[@]}"; do kill -- "-$process" 2>/dev/null || true; done
  wait
  rm -rf "$scratch"
}
trap clear_up EXIT
