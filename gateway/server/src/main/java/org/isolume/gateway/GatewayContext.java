package org.isolume.gateway;

import io.grpc.Channel;
import java.nio.file.Path;
import org.isolume.gateway.http.Sessions;

/**
 * What the gateway gives its parts.
 *
 * @param channel reaches every service, the parts' own too. A call made while answering a request
 *     is made for that request's caller, is held to that caller's role and is audited; any other is
 *     Isolume's own.
 * @param data the gateway's folder, in which a part may make one of its own
 */
public record GatewayContext(Channel channel, Path data, Binding binding, Sessions sessions) {}
