/** Routes, requests and responses, free of the server that carries them. */
@NullMarked
package org.isolume.gateway.http;

import org.jspecify.annotations.NullMarked;
