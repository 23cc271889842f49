package org.isolume.gateway.dicom;

/**
 * Where an instance came from. Over STOW-RS there are no AE titles, and both are empty.
 *
 * @param router whether the caller is declared to pass on what others made
 */
record Sender(boolean stow, String callingAeTitle, String calledAeTitle, boolean router) {
  static final Sender STOW = new Sender(true, "", "", false);

  @Override
  public String toString() {
    return stow ? "STOW-RS" : callingAeTitle;
  }
}
