-- The IDs of the only sites where the role holds, with commas between them. Empty means all.
alter table account add column site_ids varchar(4000) default '' not null;
alter table api_token add column site_ids varchar(4000) default '' not null;

-- The sessions of users who have no account, because an OpenID Connect provider knows them.
create table provider_session (
  secret_hash varchar(64) primary key,
  name varchar(400) not null,
  role_name varchar(32) not null,
  site_ids varchar(4000) not null,
  expires_at bigint not null
);

-- Browsers that have signed in to an account. Others' failures do not count against them.
create table known_browser (
  secret_hash varchar(64) primary key,
  account_name varchar(64) not null references account (name),
  expires_at bigint not null
);

-- An event's place in the audit trail's chain, and its hash. AuditChain fills in those of the
-- events that are here already.
alter table audit_event add column seq bigint;
alter table audit_event add column hash bytea;
create index audit_event_by_seq on audit_event (seq);
