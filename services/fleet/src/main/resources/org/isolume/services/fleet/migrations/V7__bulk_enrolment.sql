-- A code enrols up to max_uses workstations. Its ID names it in lists and in the audit trail.
alter table enrolment_code add column id varchar(64) default '' not null;
alter table enrolment_code add column max_uses integer default 1 not null;
alter table enrolment_code add column revoked_at bigint;
update enrolment_code set id = left(secret_hash, 12);
create unique index enrolment_code_by_id on enrolment_code (id);

create table enrolment_use (
  token_id varchar(64) primary key references api_token (id),
  code_hash varchar(64) not null references enrolment_code (secret_hash) on delete cascade,
  -- Lets the same daemon ask again when a reply was lost.
  attempt_hash varchar(64)
);
create index enrolment_use_by_code on enrolment_use (code_hash, attempt_hash);

insert into enrolment_use (token_id, code_hash, attempt_hash)
  select token_id, secret_hash, attempt_hash from enrolment_code where token_id is not null;
alter table enrolment_code drop column token_id;
alter table enrolment_code drop column attempt_hash;
