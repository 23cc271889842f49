package org.isolume.cli.desk;

/** What a page can ask of the window. */
interface Navigator {
  DeskClient client();

  DeskFiles files();

  void show(DeskPage page);

  /** Shows the displays. */
  void home();
}
