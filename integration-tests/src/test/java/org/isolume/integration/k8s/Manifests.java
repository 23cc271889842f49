package org.isolume.integration.k8s;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.isolume.testing.Needs;
import org.isolume.testing.Programs;

/** What an overlay builds to, parsed so that an unknown kind or field is an error. */
record Manifests(List<HasMetadata> objects) {
  private static final KubernetesSerialization KINDS = new KubernetesSerialization();
  private static final ObjectMapper STRICT =
      new ObjectMapper()
          .enable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
          .setAnnotationIntrospector(
              new JacksonAnnotationIntrospector() {
                // The model would otherwise keep unknown fields aside.
                @Override
                public Boolean hasAnySetter(Annotated member) {
                  return null;
                }
              });

  /** Builds a copy of the overlay, for which it makes secrets as the manual says. */
  static Manifests of(String overlay, Path folder) throws IOException {
    Needs.program("openssl");
    assertThat(Programs.run("cp", "-r", Needs.checkout().resolve("k8s"), folder).status()).isZero();
    Programs.run("rm", "-rf", secrets(folder));
    assertThat(Programs.run(folder.resolve("k8s/make-secrets"), secrets(folder)).status()).isZero();
    Programs.Result built =
        Programs.run(
            Needs.program("kubectl"), "kustomize", folder.resolve("k8s/overlays").resolve(overlay));
    assertThat(built.status()).as(built.err()).isZero();
    return parse(built.out());
  }

  static Path secrets(Path folder) {
    return folder.resolve("k8s/overlays/trial/secrets");
  }

  static Manifests parse(String yaml) throws IOException {
    List<HasMetadata> objects = new ArrayList<>();
    for (JsonNode document :
        new YAMLMapper().readerFor(JsonNode.class).<JsonNode>readValues(yaml).readAll()) {
      Class<?> kind =
          KINDS.getRegisteredKubernetesResource(
              document.get("apiVersion").asText(), document.get("kind").asText());
      assertThat(kind).as("the kind of " + document.get("metadata")).isNotNull();
      objects.add((HasMetadata) STRICT.treeToValue(document, kind));
    }
    return new Manifests(objects);
  }

  <T> List<T> all(Class<T> kind) {
    return objects.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  <T extends HasMetadata> T named(Class<T> kind, String name) {
    return all(kind).stream()
        .filter(each -> each.getMetadata().getName().equals(name))
        .findFirst()
        .orElseThrow(() -> new AssertionError("No " + kind.getSimpleName() + " " + name));
  }
}
