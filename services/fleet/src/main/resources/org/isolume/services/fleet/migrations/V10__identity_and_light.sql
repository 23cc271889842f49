-- What was decided about two records that may be one monitor or one computer. The kind is "display"
-- or "workstation", and the body is a RecordMerge.
create table record_merge (
  kind varchar(16) not null,
  kept_id varchar(64) not null,
  other_id varchar(64) not null,
  body bytea not null,
  primary key (kind, kept_id, other_id)
);
create index record_merge_by_other on record_merge (kind, other_id);

-- The serial numbers that a display's record had before it was given another. A serial number's key
-- is its letters, in lower case, and its digits. Displays fills in both tables where name_key is null.
update display set name_key = null;
create table former_serial (
  serial_key varchar(400) not null,
  display_id varchar(64) not null references display (id),
  primary key (serial_key, display_id)
);

-- A workstation's moves from one room to another. WorkstationMoves fills in those of the
-- workstations that are here already, from the history.
create table workstation_move (
  workstation_id varchar(64) not null references workstation (id),
  seq bigint not null,
  moved_at bigint not null,
  from_room_id varchar(64) not null,
  primary key (workstation_id, seq)
);
alter table workstation add column moves_known boolean default true not null;
update workstation set moves_known = false;

-- The host name without its domain.
alter table workstation add column short_host varchar(400) default '' not null;
update workstation set short_host = left(host_name, position('.' in host_name || '.') - 1);
create index workstation_by_short_host on workstation (short_host);

-- The workstation that a token was issued for, while that one is merged into another.
alter table api_token add column merged_from varchar(64);

-- The displays of a list in their order, so that its later pages keep to them.
create table list_snapshot (
  id varchar(64) primary key,
  made_at bigint not null,
  body bytea not null
);

-- States are worked out from the readings, so none waits for a verdict. Each is worked out again.
drop index overview_by_judging;
alter table overview drop column needs_judging;
update overview set revision = revision + 1, stale_at = 0;
