-- The provider's tokens, encrypted with the session's secret, which the database does not hold.
alter table provider_session add column tokens bytea;
-- When the provider last vouched for the user. Null if it cannot be asked.
alter table provider_session add column confirmed_at bigint;
-- When it was last asked, whether or not it answered, and until when a gateway is asking it.
alter table provider_session add column checked_at bigint default 0 not null;
alter table provider_session add column checking_until bigint default 0 not null;
alter table provider_session add column address varchar(64) default '' not null;
