package org.isolume.gateway;

/** The port on which the gateway's gRPC server listens, as a bean for controllers. */
public record GrpcPort(int number) {}
