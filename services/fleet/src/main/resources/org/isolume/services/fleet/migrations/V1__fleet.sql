-- Written in the SQL that H2 and PostgreSQL share. Times are milliseconds since 1970. A column
-- named body holds a protobuf message; the columns beside it repeat what queries need of it.

create table site (
  id varchar(64) primary key,
  body bytea not null
);

create table room (
  id varchar(64) primary key,
  site_id varchar(64) not null references site (id),
  body bytea not null
);

create table workstation (
  id varchar(64) primary key,
  room_id varchar(64) references room (id),
  host_name varchar(400) not null,
  search_text varchar(1000) not null,
  retired boolean not null,
  last_seen_at bigint,
  -- Raised when there is news for its daemon, which any replica may be holding.
  notice bigint default 0 not null,
  noticed_at bigint default 0 not null,
  body bytea not null
);
create index workstation_by_host on workstation (host_name);
create index workstation_by_notice on workstation (noticed_at);

-- AE titles and station names, in lower case.
create table dicom_name (
  kind varchar(16) not null,
  name varchar(400) not null,
  workstation_id varchar(64) not null references workstation (id),
  primary key (kind, name)
);
create index dicom_name_by_workstation on dicom_name (workstation_id);

create table display (
  id varchar(64) primary key,
  workstation_id varchar(64) references workstation (id),
  use_name varchar(64) not null,
  -- Null for a display that no daemon watches.
  last_seen_at bigint,
  body bytea not null
);
create index display_by_workstation on display (workstation_id);

create table meter (
  id varchar(64) primary key,
  model_and_serial varchar(1000) not null unique,
  body bytea not null
);

-- The end of each chain. Its row is the lock for adding to it.
create table chain (
  id varchar(64) primary key,
  last_seq bigint not null,
  last_hash bytea not null,
  sealed_seq bigint not null
);

-- Rows are never changed or removed. hash = SHA-256(previous hash + body).
create table history (
  chain_id varchar(64) not null,
  seq bigint not null,
  kind integer not null,
  occurred_at bigint not null,
  -- The run, calibration or use that it is about; for a display, its workstation.
  subject varchar(64) not null,
  body bytea not null,
  hash bytea not null,
  primary key (chain_id, seq)
);
create index history_by_time on history (chain_id, kind, occurred_at desc, seq desc);
create index history_by_subject on history (subject, kind);

-- Results, calibrations and files, by the SHA-256 that the history names them with.
create table content (
  hash varchar(64) primary key,
  kind varchar(16) not null,
  body bytea not null
);

create table calibration_file (
  calibration_id varchar(64) not null,
  name varchar(64) not null,
  media_type varchar(200) not null,
  hash varchar(64) not null references content (hash),
  primary key (calibration_id, name)
);

-- The highest event that is stored from each of a daemon's journals, as workstation/journal.
create table journal (
  id varchar(129) primary key,
  last_sequence bigint not null
);

create table refused_event (
  journal_id varchar(129) not null,
  sequence_number bigint not null,
  reason varchar(4000) not null,
  body bytea not null,
  primary key (journal_id, sequence_number)
);

-- Runs that a daemon has begun and not ended.
create table open_run (
  id varchar(64) primary key,
  display_id varchar(64) not null references display (id),
  workstation_id varchar(64) not null,
  started_at bigint not null,
  body bytea not null
);
create index open_run_by_display on open_run (display_id);

-- Readings that arrived together. Their run's record holds a hash over all of them.
create table live_readings (
  run_id varchar(64) not null,
  journal_id varchar(129) not null,
  first_sequence bigint not null,
  body bytea not null,
  primary key (run_id, journal_id, first_sequence)
);

-- What the overview shows. It is worked out from the history, and holds until stale_at.
create table overview (
  display_id varchar(64) primary key references display (id),
  revision bigint default 0 not null,
  stale_at bigint default 0 not null,
  status integer default 0 not null,
  attention integer default 0 not null,
  due_at bigint default 0 not null,
  sort_name varchar(400) default '' not null,
  search_text varchar(4000) default '' not null,
  site_id varchar(64) default '' not null,
  room_id varchar(64) default '' not null,
  workstation_id varchar(64) default '' not null,
  use_name varchar(64) default '' not null,
  retired boolean default false not null,
  emulated boolean default false not null,
  needs_judging boolean default false not null,
  body bytea
);
create index overview_by_staleness on overview (stale_at);

create table task (
  id varchar(64) primary key,
  display_id varchar(64) not null references display (id),
  workstation_id varchar(64) not null,
  -- The display and kind while it is unfinished, so that there is one of each at a time.
  open_key varchar(100) unique,
  created_at bigint not null,
  body bytea not null
);
create index task_by_display on task (display_id, created_at);
create index task_by_workstation on task (workstation_id);
create index task_by_time on task (created_at);

create table schedule (
  id varchar(64) primary key,
  -- Null while it is paused.
  next_at bigint,
  body bytea not null
);

create table alert (
  id varchar(64) primary key,
  display_id varchar(64) not null references display (id),
  opened_at bigint not null,
  closed_at bigint,
  body bytea not null
);
create index alert_by_display on alert (display_id);
create index alert_by_time on alert (opened_at);

create table alert_route (
  id varchar(64) primary key,
  secret varchar(400) not null,
  body bytea not null
);

-- Alerts that have yet to be sent.
create table alert_delivery (
  alert_id varchar(64) not null references alert (id),
  route_id varchar(64) not null references alert_route (id) on delete cascade,
  next_at bigint not null,
  attempts integer not null,
  problem varchar(400) not null,
  primary key (alert_id, route_id)
);
