#!/bin/sh
# Made by Cartwright for an add-on. Once edited, it is yours and is left alone.
self=$(readlink -f -- "$0")
cd -- "${self%/*}"/'../misc/tool' && ./'hook/action/go.sh' "$@"
status=$?
printf 'Press any key to continue'
if terminal=$(stty -g 2>/dev/null); then
  trap 'stty "$terminal"' EXIT
  trap 'exit 130' INT
  stty -icanon -echo min 1
fi
dd bs=1 count=1 >/dev/null 2>&1
echo
exit "$status"
