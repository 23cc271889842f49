-- An alert about a DICOM queue has no display.
alter table alert alter column display_id drop not null;
