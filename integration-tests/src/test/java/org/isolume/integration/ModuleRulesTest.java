package org.isolume.integration;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ModuleRulesTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.isolume");

  @Test
  void modulesDependOnlyOnThoseBelowThem() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("proto")
        .definedBy("org.isolume.v1..", "org.isolume.rpc..")
        .layer("core")
        .definedBy("org.isolume.core..")
        .layer("common")
        .definedBy("org.isolume.services.common..")
        .layer("profile")
        .definedBy("org.isolume.services.profile..")
        .layer("compliance")
        .definedBy("org.isolume.services.compliance..")
        .layer("clut")
        .definedBy("org.isolume.services.clut..")
        .optionalLayer("fleet")
        .definedBy("org.isolume.services.fleet..")
        .optionalLayer("gateway")
        .definedBy("org.isolume.gateway..")
        .layer("daemon")
        .definedBy("org.isolume.daemon..")
        .layer("cli")
        .definedBy("org.isolume.cli..")
        .whereLayer("proto")
        .mayNotAccessAnyLayer()
        .whereLayer("core")
        .mayNotAccessAnyLayer()
        .whereLayer("common")
        .mayOnlyAccessLayers("proto", "core")
        .whereLayer("daemon")
        .mayOnlyAccessLayers("proto", "core")
        .whereLayer("gateway")
        .mayOnlyAccessLayers("proto", "core")
        .whereLayer("fleet")
        .mayOnlyAccessLayers("proto", "core", "common")
        .whereLayer("profile")
        .mayOnlyAccessLayers("proto", "core", "common")
        .whereLayer("compliance")
        .mayOnlyAccessLayers("proto", "core", "common")
        .whereLayer("clut")
        .mayOnlyAccessLayers("proto", "core", "common")
        .check(CLASSES);
  }

  @Test
  void theDicomToolkitStaysInOnePackage() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.isolume.gateway.dicomio")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.aoju..")
        .check(CLASSES);
  }

  @Test
  void theCoreKnowsNothingOfGrpc() {
    noClasses()
        .that()
        .resideInAPackage("org.isolume.core..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.grpc..", "com.google.protobuf..")
        .check(CLASSES);
  }

  @Test
  void onlyTheServersTouchMicronaut() {
    noClasses()
        .that()
        .doNotHaveSimpleName("ServiceHost")
        .and()
        .resideOutsideOfPackage("org.isolume.gateway..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.micronaut..")
        .check(CLASSES);
  }
}
