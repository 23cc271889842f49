-- The position of the VOID record that voids this one. It is the only column of history that ever
-- changes, it is not hashed, and verification holds it to the VOID records.
alter table history add column voided_by bigint;

-- The most by which any of its records can have happened after its occurred_at, if that is more
-- than the length of a day explains. It tells a state how far back to read.
alter table display add column longest_delay bigint default 0 not null;

-- The server's clock less the daemon's, and the last moment at which its spool was empty.
alter table workstation add column clock_offset bigint default 0 not null;
alter table workstation add column idle_at bigint;
update workstation set idle_at = last_seen_at;

-- When its live readings were last looked at for a failure.
alter table open_run add column checked_at bigint default 0 not null;

-- The IDs of the meters whose dates the state depends on.
alter table overview add column meter_ids varchar(4000) default '' not null;

-- Every replica asks for these rows every two seconds.
create index overview_by_judging on overview (needs_judging);

-- The rules have changed, so every state is worked out again.
update overview set revision = revision + 1, stale_at = 0;

-- Written to and emptied again, to find out whether a full disk has room.
create table write_probe (
  id integer primary key,
  body bytea not null
);
