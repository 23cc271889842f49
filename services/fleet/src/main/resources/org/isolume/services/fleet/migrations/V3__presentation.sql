-- The ID is the SOP Instance UID.
create table presentation_state (
  id varchar(64) primary key,
  annotated_uid varchar(64) not null,
  study_uid varchar(64) not null,
  workstation_id varchar(64) not null,
  verdict integer not null,
  received_at bigint not null,
  body bytea not null
);
create index presentation_state_by_copy on presentation_state (annotated_uid);
create index presentation_state_by_study on presentation_state (study_uid);
create index presentation_state_by_workstation on presentation_state (workstation_id, received_at desc);
create index presentation_state_by_time on presentation_state (received_at desc, id);

create table presentation_state_display (
  display_id varchar(64) not null,
  state_id varchar(64) not null references presentation_state (id),
  primary key (display_id, state_id)
);
create index presentation_state_display_by_state on presentation_state_display (state_id);
