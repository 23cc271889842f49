/** The REST form of the RPCs, and its OpenAPI document. */
@NullMarked
package org.isolume.gateway.rest;

import org.jspecify.annotations.NullMarked;
