package org.isolume.services.common;

import io.grpc.Channel;
import org.isolume.v1.AlertsGrpc;
import org.isolume.v1.FleetGrpc;
import org.isolume.v1.HistoryGrpc;
import org.isolume.v1.InventoryGrpc;
import org.isolume.v1.SheetsGrpc;
import org.isolume.v1.TasksGrpc;

/** The blocking stubs of the fleet's main services, on one channel. */
@FunctionalInterface
public interface FleetStubs {
  Channel channel();

  default InventoryGrpc.InventoryBlockingStub inventory() {
    return InventoryGrpc.newBlockingStub(channel());
  }

  default FleetGrpc.FleetBlockingStub fleet() {
    return FleetGrpc.newBlockingStub(channel());
  }

  default HistoryGrpc.HistoryBlockingStub history() {
    return HistoryGrpc.newBlockingStub(channel());
  }

  default SheetsGrpc.SheetsBlockingStub sheets() {
    return SheetsGrpc.newBlockingStub(channel());
  }

  default TasksGrpc.TasksBlockingStub tasks() {
    return TasksGrpc.newBlockingStub(channel());
  }

  default AlertsGrpc.AlertsBlockingStub alerts() {
    return AlertsGrpc.newBlockingStub(channel());
  }
}
