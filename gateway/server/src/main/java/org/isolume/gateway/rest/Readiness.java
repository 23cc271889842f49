package org.isolume.gateway.rest;

import java.util.function.BooleanSupplier;

/** Whether the server should be sent work, as a bean. */
public record Readiness(BooleanSupplier ready) {}
