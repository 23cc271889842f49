package org.isolume.gateway.dicom;

/** Where an instance came from. Over STOW-RS there are no AE titles, and both are empty. */
record Sender(boolean stow, String callingAeTitle, String calledAeTitle) {
  static final Sender STOW = new Sender(true, "", "");

  @Override
  public String toString() {
    return stow ? "STOW-RS" : callingAeTitle;
  }
}
