package org.isolume.gateway.dashboard.admin;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.security.annotation.Secured;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isolume.core.BadInputException;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.ui.Component.Actions;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Fact;
import org.isolume.gateway.dashboard.ui.Component.Facts;
import org.isolume.gateway.dashboard.ui.Component.Link;
import org.isolume.gateway.dashboard.ui.Component.Paragraph;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.FormValues;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.http.BrowserSessions;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.ProviderSignIn;
import org.isolume.gateway.http.Responses;
import org.isolume.gateway.http.SingleUser;
import org.isolume.v1.Caller;
import org.isolume.v1.ChangePasswordRequest;

/** Signing in and out, and changing one's own password. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.VIEWER)
record SignInController(
    Services services,
    BrowserSessions sessions,
    Optional<ProviderSignIn> provider,
    Optional<SingleUser> singleUser) {
  @Get("/sign-in")
  @Secured(RoleNames.ANYONE)
  Page signInPage(
      PageRequest request,
      @QueryValue(defaultValue = "") String changed,
      @QueryValue(defaultValue = "/") String next) {
    return singleUser.isPresent()
        ? SingleUserController.howToGetIn(request)
        : signInPage(request, changed, next, false);
  }

  private Page signInPage(PageRequest request, String changed, String next, boolean withPass) {
    String subtitle =
        changed.isEmpty()
            ? "Calibration and QA for medical displays"
            : "Your password is changed. Sign in with the new one.";
    Page page = new Page(request, Section.NONE, "Sign in", subtitle);
    Field name =
        Field.text("name", "Name")
            .required()
            .with("autocapitalize", "none")
            .with("autocomplete", "username");
    if (provider.isPresent()) {
      page =
          page.add(
              new Card(
                  "",
                  new Actions(
                      new Link(
                          "Sign in with your organisation",
                          ProviderSignIn.PATH + "?next=" + Paths.encode(next),
                          true))));
    }
    List<Field> fields =
        new ArrayList<>(
            List.of(
                Field.hidden("next", next),
                provider.isPresent() ? name : name.with("autofocus", ""),
                Field.password("password", "Password", "current-password").required()));
    if (withPass) {
      fields.add(
          Field.text("pass", "Browser pass")
              .with("autocomplete", "off")
              .with("autocapitalize", "none")
              .hint("Only if an administrator has given you one"));
    }
    return page.add(
        new Card(
            provider.isPresent() ? "Or with a local account" : "",
            HtmlForm.post("/sign-in", "Sign in", fields.toArray(Field[]::new))));
  }

  @Post("/sign-out")
  HttpResponse<?> signOut(PageRequest request) {
    request.ifRefused(() -> account(request));
    boolean atProvider = request.caller().getKind() == Caller.Kind.PROVIDER_SESSION;
    return sessions.signOut(
        request.http(),
        idToken ->
            provider
                .flatMap(known -> known.signOutThere(request.http(), idToken))
                .orElseGet(() -> Responses.redirect(atProvider ? "/signed-out" : "/sign-in")));
  }

  /** For a session whose ID token is not known, or whose provider could not be told. */
  @Get("/signed-out")
  @Secured(RoleNames.ANYONE)
  HttpResponse<?> signedOut(PageRequest request) {
    if (request.hasRole(RequiredRole.VIEWER)) {
      return Responses.redirect("/");
    }
    Page page =
        new Page(
            request,
            Section.NONE,
            "Signed out",
            "You may still be signed in with your organisation.");
    Optional<String> onward = provider.flatMap(known -> known.signOutAddress(request.http()));
    return onward.isEmpty()
        ? HttpResponse.ok(page.add(new Actions(new Link("Sign in", "/sign-in"))))
        : HttpResponse.ok(page.add(new Actions(new Link("Sign out there too", onward.get(), true))))
            .header("Refresh", "0; url=" + onward.get());
  }

  @Post("/sign-in")
  @Secured(RoleNames.ANYONE)
  HttpResponse<?> signIn(PageRequest request, @Body FormValues form) {
    request.ifRefused(() -> signInPage(request, "", "/", !form.text("pass").isEmpty()));
    try {
      return sessions.signIn(
          request.http(),
          form.text("name"),
          form.raw("password"),
          form.text("pass"),
          Responses.redirect(form.text("next")));
    } catch (HttpProblem refusal) {
      if (refusal.status() == 429) {
        request.ifRefused(() -> signInPage(request, "", "/", true));
      }
      throw refusal;
    }
  }

  @Get("/account")
  Page account(PageRequest request) {
    Caller caller = request.caller();
    String roles = new SiteChoice(services).roles(caller);
    return new Page(request, Section.NONE, caller.getName(), roles)
        .add(
            caller.getKind() == Caller.Kind.PROVIDER_SESSION
                ? new Card(
                    "Your password",
                    new Paragraph(
                        "Your organisation keeps your password, and its groups give you your role."))
                : new Card(
                    "Change your password",
                    HtmlForm.post(
                        "/account",
                        "Change password",
                        Field.password("current", "Present password", "current-password")
                            .required(),
                        Field.password("new", "New password", "new-password")
                            .required()
                            .hint("At least 12 characters"),
                        Field.password("again", "New password again", "new-password").required())),
            new Card(
                "Keys",
                new Facts(
                    new Fact("/", "Search"),
                    new Fact("j and k", "Next and previous row; Enter opens it"),
                    new Fact("t", "Light or dark theme"))));
  }

  @Post("/account")
  HttpResponse<?> changePassword(PageRequest request, @Body FormValues form) {
    request.ifRefused(() -> account(request));

    if (!form.raw("new").equals(form.raw("again"))) {
      throw new BadInputException("The two new passwords differ.");
    }
    services
        .access()
        .changePassword(
            ChangePasswordRequest.newBuilder()
                .setCurrentPassword(form.raw("current"))
                .setNewPassword(form.raw("new"))
                .build());
    return Responses.redirect("/sign-in?changed=yes");
  }
}
