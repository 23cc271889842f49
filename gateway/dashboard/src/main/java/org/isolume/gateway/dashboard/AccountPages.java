package org.isolume.gateway.dashboard;

import java.util.List;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.Component.Actions;
import org.isolume.gateway.dashboard.Component.Badge;
import org.isolume.gateway.dashboard.Component.Label;
import org.isolume.gateway.dashboard.Component.Table;
import org.isolume.gateway.http.Response;
import org.isolume.v1.Account;
import org.isolume.v1.CreateAccountRequest;
import org.isolume.v1.ListAccountsRequest;
import org.isolume.v1.Role;
import org.isolume.v1.UpdateAccountRequest;

/** The local accounts. */
record AccountPages(Services services) {
  static final Field ROLE =
      Field.select(
          "role",
          "Role",
          Choices.of(Role.ROLE_VIEWER, Role.ROLE_PHYSICIST, Role.ROLE_ADMINISTRATOR));

  private static final String PATH = AdminTab.ACCOUNTS.path();

  void addTo(Routes routes) {
    AdminTab.ACCOUNTS.serve(routes, visit -> page(visit, visit.query("edit")), this::create);
    routes.post(
        PATH + "/{id}", RequiredRole.ADMINISTRATOR, this::update, visit -> page(visit, visit.id()));
  }

  private Page page(PageRequest visit, String edited) {
    List<Account> accounts =
        services.access().listAccounts(ListAccountsRequest.getDefaultInstance()).getAccountsList();
    Table table =
        Table.of(
            List.of("Name", "Role", "Status", "Created", ""),
            accounts,
            each ->
                List.of(
                    new Label(each.getName()),
                    new Label(Labels.of(each.getRole())),
                    each.getDisabled()
                        ? new Badge(StatusStyle.UNKNOWN, "Disabled")
                        : new Badge(StatusStyle.COMPLIANT, "Enabled"),
                    visit.when(each.getCreateTime()),
                    new Actions(Editing.link(PATH, each.getName()))),
            "No accounts.");
    Account account =
        Editing.find(accounts, Account::getName, edited, Account.getDefaultInstance());
    Field password = Field.password("password", "Password", "new-password");
    Inputs form =
        edited.isEmpty()
            ? Inputs.post(
                PATH,
                "Add",
                Field.text("name", "Name").required().with("autocomplete", "off"),
                ROLE.hint("Viewers read; physicists also calibrate and set policies"),
                password.required().hint("At least 12 characters"))
            : Inputs.post(
                PATH + "/" + Paths.encode(edited),
                "Save",
                Field.hidden("id", edited),
                ROLE.value(Labels.key(account.getRole())),
                password.hint("Empty keeps the present one"),
                Field.flag("disabled", "Status", "Enabled", "Disabled", account.getDisabled()));
    return AdminTab.ACCOUNTS
        .page()
        .add(
            Editing.layOut(
                visit,
                RequiredRole.ADMINISTRATOR,
                table,
                edited.isEmpty() ? "an account" : edited,
                form));
  }

  private Response create(PageRequest visit) {
    services
        .access()
        .createAccount(
            CreateAccountRequest.newBuilder()
                .setName(visit.field("name"))
                .setRole(FormValues.choice(visit.field("role"), Role.ROLE_VIEWER))
                .setPassword(visit.form().text("password"))
                .build());
    return Response.redirect(PATH);
  }

  private Response update(PageRequest visit) {
    UpdateAccountRequest.Builder request =
        UpdateAccountRequest.newBuilder()
            .setName(visit.id())
            .setRole(FormValues.choice(visit.field("role"), Role.ROLE_VIEWER))
            .setDisabled(visit.flag("disabled"));
    if (!visit.form().text("password").isEmpty()) {
      request.setPassword(visit.form().text("password"));
    }
    services.access().updateAccount(request.build());
    return Response.redirect(PATH);
  }
}
