-- Whether a follow-up is closed is not stored: it is worked out from the display's history.
create table follow_up (
  id varchar(100) primary key,
  display_id varchar(64) not null,
  opened_after bigint not null,
  body bytea not null
);
create index follow_up_by_display on follow_up (display_id, opened_after);
