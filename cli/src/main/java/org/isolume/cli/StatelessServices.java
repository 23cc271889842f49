package org.isolume.cli;

import io.grpc.BindableService;
import io.grpc.ServerServiceDefinition;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The gRPC services that keep nothing, by the process that hosts them. */
public final class StatelessServices {
  private StatelessServices() {}

  /** The services of the process "profile", "compliance" or "clut". */
  public static List<ServerServiceDefinition> of(String process) {
    List<ServerServiceDefinition> services = new ArrayList<>();
    for (Class<?> type : Discovery.classes("org.isolume.services." + process, "Service")) {
      try {
        if (BindableService.class.isAssignableFrom(type)) {
          services.add(((BindableService) type.getConstructor().newInstance()).bindService());
        }
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException(e);
      }
    }
    return services;
  }

  static @Nullable ServerServiceDefinition named(String name) {
    for (String process : List.of("compliance", "profile", "clut")) {
      for (ServerServiceDefinition service : of(process)) {
        if (service.getServiceDescriptor().getName().equals(name)) {
          return service;
        }
      }
    }
    return null;
  }
}
