#!/usr/bin/env bash
# Asks whether a display is fit to read on, and keeps a copy of its LUT up to date. Needs curl and jq.
# The token is in ISOLUME_TOKEN, and a private certificate authority in CURL_CA_BUNDLE.
set -u
if [ $# -ne 3 ]; then
  echo "Usage: pacs-client.sh URL DISPLAY-ID LUT-FILE" >&2
  exit 2
fi
display=$1/api/v1/displays/$(jq -rn --arg id "$2" '$id | @uri')
lut=$3

# The token goes in on standard input, to keep it out of the list of processes.
get() { curl -sS --fail --max-time 30 -H @- "$@" <<<"Authorization: Bearer $ISOLUME_TOKEN"; }

# No answer is never a yes.
state=$(get "$display/state") || exit 3
jq -r '(if .mayRead then "May read: " else "Do not read: " end) + .reasons[0].text' <<<"$state"
jq -e .mayRead <<<"$state" >/dev/null || exit 1

if jq -e .calibration <<<"$state" >/dev/null; then
  [ -f "$lut" ] || : >"$lut.etag"
  status=$(get "$display/calibration/lut.csv" --etag-compare "$lut.etag" --etag-save "$lut.etag.new" \
    -o "$lut.new" -w '%{http_code}') || exit 3
  if [ "$status" = 304 ]; then
    rm -f "$lut.new" "$lut.etag.new"
    echo "LUT unchanged"
  else
    mv "$lut.new" "$lut" && mv "$lut.etag.new" "$lut.etag" && echo "LUT fetched"
  fi
fi
