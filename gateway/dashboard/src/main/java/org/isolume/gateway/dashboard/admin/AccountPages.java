package org.isolume.gateway.dashboard.admin;

import java.util.List;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.ui.AdminTab;
import org.isolume.gateway.dashboard.ui.Component.Actions;
import org.isolume.gateway.dashboard.ui.Component.Badge;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Component.Table;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.FormValues;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.ListEditor;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.Routes;
import org.isolume.gateway.dashboard.ui.SelectOptions;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.dashboard.ui.StatusStyle;
import org.isolume.gateway.http.Response;
import org.isolume.v1.Account;
import org.isolume.v1.CreateAccountRequest;
import org.isolume.v1.ListAccountsRequest;
import org.isolume.v1.Role;
import org.isolume.v1.UpdateAccountRequest;

/** The local accounts. */
public record AccountPages(Services services) {
  static final Field ROLE =
      Field.select(
          "role",
          "Role",
          SelectOptions.of(Role.ROLE_VIEWER, Role.ROLE_PHYSICIST, Role.ROLE_ADMINISTRATOR));

  private static final String PATH = AdminTab.ACCOUNTS.path();

  public void addTo(Routes routes) {
    AdminTab.ACCOUNTS.serve(routes, request -> page(request, request.query("edit")), this::create);
    routes.post(
        PATH + "/{id}",
        RequiredRole.ADMINISTRATOR,
        this::update,
        request -> page(request, request.id()));
  }

  private Page page(PageRequest request, String edited) {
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
                    request.timeCell(each.getCreateTime()),
                    new Actions(ListEditor.link(PATH, each.getName()))),
            "No accounts.");
    Account account =
        ListEditor.find(accounts, Account::getName, edited, Account.getDefaultInstance());
    Field password = Field.password("password", "Password", "new-password");
    HtmlForm form =
        edited.isEmpty()
            ? HtmlForm.post(
                PATH,
                "Add",
                Field.text("name", "Name").required().with("autocomplete", "off"),
                ROLE.hint("Viewers read; physicists also calibrate and set policies"),
                password.required().hint("At least 12 characters"))
            : HtmlForm.post(
                PATH + "/" + Paths.encode(edited),
                "Save",
                Field.hidden("id", edited),
                ROLE.value(Labels.key(account.getRole())),
                password.hint("Empty keeps the present one"),
                Field.flag("disabled", "Status", "Enabled", "Disabled", account.getDisabled()));
    return AdminTab.ACCOUNTS
        .page()
        .add(
            ListEditor.layout(
                request,
                RequiredRole.ADMINISTRATOR,
                table,
                edited.isEmpty() ? "an account" : edited,
                form));
  }

  private Response create(PageRequest request) {
    services
        .access()
        .createAccount(
            CreateAccountRequest.newBuilder()
                .setName(request.field("name"))
                .setRole(FormValues.choice(request.field("role"), Role.ROLE_VIEWER))
                .setPassword(request.form().text("password"))
                .build());
    return Response.redirect(PATH);
  }

  private Response update(PageRequest request) {
    UpdateAccountRequest.Builder call =
        UpdateAccountRequest.newBuilder()
            .setName(request.id())
            .setRole(FormValues.choice(request.field("role"), Role.ROLE_VIEWER))
            .setDisabled(request.flag("disabled"));
    if (!request.form().text("password").isEmpty()) {
      call.setPassword(request.form().text("password"));
    }
    services.access().updateAccount(call.build());
    return Response.redirect(PATH);
  }
}
