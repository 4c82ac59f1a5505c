#!/bin/sh
# Uploads one file to the local bucket, and prints its answer. Run it under `npm run with-stack`.

if [ $# -ne 1 ] || [ ! -f "$1" ] || [ ! -r "$1" ]; then
  echo 'usage: solve.sh FILE, with one readable file' >&2
  exit 2
fi
: "${BUCKET_URL:?run this script with npm run with-stack}"
file=$1

s3() { curl --disable --silent --fail --noproxy 127.0.0.1 --max-time 60 "$@"; }

fail() {
  printf '%s: %s\n' "$(printf %s "$file" | tr '[:cntrl:]' '?')" "$1" >&2
  exit 1
}

# Each call has a new key, so it cannot get the answer to another file.
key=$(od -A n -N 16 -t x1 /dev/urandom | tr -d ' \n')
error=$(s3 --show-error --upload-file - "$BUCKET_URL/in/$key" <"$file" 2>&1) || fail "$error"

seconds=0
until headers=$(s3 --head "$BUCKET_URL/out/$key"); do
  # curl exits with 22 while there is no answer, and with another status if the stack is gone.
  if [ $? -ne 22 ] || [ $((seconds += 1)) -gt 60 ]; then fail 'no answer came'; fi
  sleep 1
done

case $headers in
  *'x-amz-meta-status: solved'*) s3 --show-error "$BUCKET_URL/out/$key" ;;
  *) fail "$(s3 --show-error "$BUCKET_URL/out/$key" 2>&1)" ;;
esac
