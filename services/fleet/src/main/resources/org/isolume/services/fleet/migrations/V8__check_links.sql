-- Links to the visual check in a browser. An export leaves out the columns whose names say secret.
create table check_link (
  id varchar(64) primary key,
  display_id varchar(64) not null references display (id),
  secret_hash varchar(64) not null unique,
  created_at bigint not null,
  -- How often targets were placed, when that last was, and on what size of screen.
  rounds integer default 0 not null,
  started_at bigint default 0 not null,
  screen varchar(200) default '' not null,
  -- The cells that hold them, with commas between. Empty once they are answered.
  secret_targets varchar(200) default '' not null,
  body bytea not null
);
create index check_link_by_display on check_link (display_id, created_at);
