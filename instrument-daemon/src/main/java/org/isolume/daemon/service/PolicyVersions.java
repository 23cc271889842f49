package org.isolume.daemon.service;

import io.grpc.Channel;
import io.grpc.StatusRuntimeException;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.isolume.v1.ComplianceGrpc;
import org.isolume.v1.ListPoliciesRequest;
import org.isolume.v1.Policy;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The versions of the built-in policies that the daemon's Compliance service knows, cached. */
final class PolicyVersions {
  private static final Logger LOG = LoggerFactory.getLogger(PolicyVersions.class);

  private final Channel services;
  private volatile Map<String, Integer> cached = Map.of();

  PolicyVersions(Channel services) {
    this.services = services;
  }

  /** By policy ID. Empty until the service has answered, which central QA takes as the oldest. */
  Map<String, Integer> get() {
    if (cached.isEmpty()) {
      try {
        cached =
            ComplianceGrpc.newBlockingStub(services)
                .withDeadlineAfter(2, TimeUnit.SECONDS)
                .listPolicies(ListPoliciesRequest.getDefaultInstance())
                .getPoliciesList()
                .stream()
                .collect(Collectors.toUnmodifiableMap(Policy::getId, Policy::getVersion));
      } catch (StatusRuntimeException e) {
        LOG.debug("Cannot list the built-in policies yet", e);
      }
    }
    return cached;
  }
}
