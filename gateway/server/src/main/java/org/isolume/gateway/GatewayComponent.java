package org.isolume.gateway;

import java.util.List;

/** A bean with listeners or threads of its own, such as the DICOM listener and its queues. */
public interface GatewayComponent extends AutoCloseable {
  /**
   * Called once the guarded channel works, and before the gateway's ports open.
   *
   * @return lines that tell the user where to find this component
   */
  List<String> start();

  /** Called after the last request, while the guarded channel still works. */
  @Override
  void close();
}
