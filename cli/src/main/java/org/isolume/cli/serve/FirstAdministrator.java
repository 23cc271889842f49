package org.isolume.cli.serve;

import io.grpc.Channel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import org.isolume.core.BadInputException;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.CreateAccountRequest;
import org.isolume.v1.ListAccountsRequest;
import org.isolume.v1.Role;

/** The account with which a new installation is first entered. */
final class FirstAdministrator {
  static final String NAME = "admin";

  private FirstAdministrator() {}

  static boolean isNeeded(Channel fleet) {
    return AccessGrpc.newBlockingStub(fleet)
        .listAccounts(ListAccountsRequest.getDefaultInstance())
        .getAccountsList()
        .isEmpty();
  }

  /** False if another replica has just made it. */
  static boolean create(Channel fleet, String password) {
    try {
      AccessGrpc.newBlockingStub(fleet)
          .createAccount(
              CreateAccountRequest.newBuilder()
                  .setName(NAME)
                  .setRole(Role.ROLE_ADMINISTRATOR)
                  .setPassword(password)
                  .build());
      return true;
    } catch (StatusRuntimeException e) {
      if (e.getStatus().getCode() == Status.Code.INVALID_ARGUMENT) {
        throw new BadInputException("ISOLUME_ADMIN_PASSWORD: " + e.getStatus().getDescription(), e);
      }
      if (e.getStatus().getCode() != Status.Code.ALREADY_EXISTS) {
        throw e;
      }
      return false;
    }
  }
}
