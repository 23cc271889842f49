package org.isolume.gateway.api;

/** The names that DicomQueueService gives to queues that have no DICOM destination. */
public final class DicomQueueNames {
  /** The queue of presentation states that wait to be indexed. */
  public static final String CENTRAL_QA = "central-qa";

  private DicomQueueNames() {}
}
