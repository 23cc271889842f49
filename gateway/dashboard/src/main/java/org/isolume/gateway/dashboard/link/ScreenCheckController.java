package org.isolume.gateway.dashboard.link;

import com.google.common.base.Splitter;
import com.google.common.io.Resources;
import com.google.common.primitives.Ints;
import com.google.protobuf.Message;
import com.google.protobuf.util.JsonFormat;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.security.annotation.Secured;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.ui.FormValues;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.http.Responses;
import org.isolume.v1.AnswerLinkCheckRequest;
import org.isolume.v1.OpenCheckLinkRequest;
import org.isolume.v1.StartLinkCheckRequest;

/**
 * The page that a link opens, and its script's three calls. The link's secret is the credential.
 */
@Controller(value = "/screen-check", produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.ANYONE)
record ScreenCheckController(Services services) {
  @Get
  HttpResponse<?> page() throws IOException {
    return Responses.text(
        "text/html",
        Resources.toString(
            Resources.getResource(ScreenCheckController.class, "screen-check.html"),
            StandardCharsets.UTF_8));
  }

  @Post("/open")
  HttpResponse<?> open(@Body FormValues form) throws IOException {
    return json(
        services
            .checkLinks()
            .openCheckLink(
                OpenCheckLinkRequest.newBuilder().setSecret(form.text("secret")).build()));
  }

  @Post("/start")
  HttpResponse<?> start(@Body FormValues form) throws IOException {
    return json(
        services
            .checkLinks()
            .startLinkCheck(
                StartLinkCheckRequest.newBuilder()
                    .setSecret(form.text("secret"))
                    .setWidth(form.wholeNumber("width", "The width"))
                    .setHeight(form.wholeNumber("height", "The height"))
                    .setScale(form.number("scale", "The scale").orElse(0.0))
                    .build()));
  }

  @Post("/answer")
  HttpResponse<?> answer(@Body FormValues form) throws IOException {
    AnswerLinkCheckRequest.Builder call =
        AnswerLinkCheckRequest.newBuilder()
            .setSecret(form.text("secret"))
            .setRound(form.wholeNumber("round", "The round"));
    for (String text : Splitter.on(',').split(form.text("cells"))) {
      Integer cell = Ints.tryParse(text);
      if (cell == null) {
        throw new BadInputException(Text.quote(text) + " is not the number of a cell.");
      }
      call.addCells(cell);
    }
    return json(services.checkLinks().answerLinkCheck(call.build()));
  }

  private static HttpResponse<?> json(Message reply) throws IOException {
    return Responses.text(
        "application/json", JsonFormat.printer().includingDefaultValueFields().print(reply));
  }
}
