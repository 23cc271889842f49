/**
 * The gateway, the only server that faces users. Its beans, in all of its modules, are one
 * Micronaut configuration, which the services' application contexts leave off.
 */
@Configuration
@Requires(property = Gateway.ENABLED)
@NullMarked
package org.isolume.gateway;

import io.micronaut.context.annotation.Configuration;
import io.micronaut.context.annotation.Requires;
import org.jspecify.annotations.NullMarked;
