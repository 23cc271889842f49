-- The ID is a digest of what makes two readings the same.
create table study_read (
  id varchar(64) primary key,
  display_id varchar(64) not null,
  study_uid varchar(64) not null,
  verdict integer not null,
  read_at bigint not null,
  body bytea not null
);
create index study_read_by_display on study_read (display_id, read_at desc);
create index study_read_by_time on study_read (read_at);
