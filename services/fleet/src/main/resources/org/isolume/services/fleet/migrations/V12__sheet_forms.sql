-- The saved forms of sheets. The ID is the form's name in lower case.
create table sheet_form (
  id varchar(400) primary key,
  body bytea not null
);
