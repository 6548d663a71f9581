# NATS parses a variable's value as configuration, so a token that starts like a number must come with its own quotes.
set -eu
QUOTED_TOKEN="\"$(printf %s "$NATS_TOKEN" | tr -d '\r\n')\""
export QUOTED_TOKEN
exec nats-server "$@"
