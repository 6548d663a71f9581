# Makes the cluster on a first start, sets the password, and runs the server with this script's arguments.
set -eu

sql() {
  postgres --single -D "$1" -c exit_on_error=on -c log_min_error_statement=panic -c log_error_verbosity=terse postgres > /dev/null
}

if [ ! -d "$PGDATA" ]; then
  # Made under another name, so that a first start that is killed leaves nothing half made.
  rm -rf "$PGDATA.draft"
  initdb -D "$PGDATA.draft" -U postgres -E UTF8 --no-locale --data-checksums -A reject
  printf '%s\n' 'CREATE ROLE sallyport LOGIN' 'CREATE DATABASE sallyport OWNER sallyport' | sql "$PGDATA.draft"
  mv "$PGDATA.draft" "$PGDATA"
fi
# The kubelet may have opened the folder to the pod's group, which PostgreSQL refuses.
chmod 700 "$PGDATA"

# As hex, so that no character of the password is SQL.
hex=$(printf %s "$POSTGRES_PASSWORD" | od -An -v -tx1 | tr -d ' \n')
sql "$PGDATA" << SQL
DO \$\$ BEGIN EXECUTE format('ALTER ROLE sallyport PASSWORD %L', convert_from(decode('$hex', 'hex'), 'UTF8')); END \$\$
SQL
unset POSTGRES_PASSWORD

exec postgres "$@"
