package org.isolume.services.fleet.history;

import io.grpc.stub.StreamObserver;
import org.isolume.services.common.Calls;
import org.isolume.services.fleet.inventory.ComplianceClient;
import org.isolume.services.fleet.inventory.InventoryImport;
import org.isolume.services.fleet.inventory.SavedForms;
import org.isolume.services.fleet.store.Database;
import org.isolume.v1.DeleteFormRequest;
import org.isolume.v1.ImportInventoryRequest;
import org.isolume.v1.ImportOutcome;
import org.isolume.v1.ImportSheetRequest;
import org.isolume.v1.ListFormsRequest;
import org.isolume.v1.ListFormsResponse;
import org.isolume.v1.SavedForm;
import org.isolume.v1.SheetForm;
import org.isolume.v1.SheetsGrpc;

/** The Sheets gRPC service: the import of users' files, and their saved forms. */
public final class SheetsService extends SheetsGrpc.SheetsImplBase {
  private final Database database;
  private final ComplianceClient compliance;

  public SheetsService(Database database, ComplianceClient compliance) {
    this.database = database;
    this.compliance = compliance;
  }

  @Override
  public void importSheet(ImportSheetRequest request, StreamObserver<ImportOutcome> reply) {
    Calls.unary(reply, () -> new SheetImport(database, compliance, request).run());
  }

  @Override
  public void importInventory(ImportInventoryRequest request, StreamObserver<ImportOutcome> reply) {
    Calls.unary(
        reply,
        () -> {
          compliance.ensureUses();
          return InventoryImport.run(database, request);
        });
  }

  @Override
  public void saveForm(SheetForm request, StreamObserver<SavedForm> reply) {
    Calls.unary(reply, () -> database.write(sql -> SavedForms.save(sql, request)));
  }

  @Override
  public void listForms(ListFormsRequest request, StreamObserver<ListFormsResponse> reply) {
    Calls.unary(
        reply,
        () -> ListFormsResponse.newBuilder().addAllForms(database.read(SavedForms::all)).build());
  }

  @Override
  public void deleteForm(DeleteFormRequest request, StreamObserver<SavedForm> reply) {
    Calls.unary(reply, () -> database.write(sql -> SavedForms.delete(sql, request.getName())));
  }
}
