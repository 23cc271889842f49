-- The delivery tells that its alert has closed.
alter table alert_delivery add column recovery boolean default false not null;
-- When the route's next weekly summary is to be sent. Null if it takes none.
alter table alert_route add column summary_at bigint;
-- The stored states lack their reasons' causes and next steps.
update overview set stale_at = 0, revision = revision + 1;
