package web

import (
	"crypto/subtle"
	"net"
	"net/http"
	"path"
	"strings"
)

// policy lets the page load only from its own server, run no inline code, and turn no text into markup.
const policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"

// guard lets a request through if it is addressed to this machine, comes from no other site, and has the token. The
// token is the first part of the path and not a cookie, which a browser would also send to the machine's other ports.
func (s *Server) guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		for name, value := range map[string]string{
			"Content-Security-Policy": policy, "Referrer-Policy": "no-referrer", "Cache-Control": "no-store", "X-Content-Type-Options": "nosniff",
			"Cross-Origin-Resource-Policy": "same-origin", "Cross-Origin-Opener-Policy": "same-origin",
		} {
			w.Header().Set(name, value)
		}
		token, rest, slashed := strings.Cut(strings.TrimPrefix(r.URL.Path, "/"), "/")
		switch origin := r.Header.Get("Origin"); {
		case !isLoopback(r.Host):
			refuse(w, http.StatusForbidden, "This server answers only as 127.0.0.1 or localhost.")
		case origin != "" && origin != "http://"+r.Host:
			refuse(w, http.StatusForbidden, "This server does not answer other sites.")
		case subtle.ConstantTimeCompare([]byte(token), []byte(s.token)) != 1:
			refuse(w, http.StatusForbidden, `Open the whole address that "siding serve" printed. It is new at each start, and your work is kept.`)
		case !slashed:
			http.Redirect(w, r, "/"+s.token+"/", http.StatusTemporaryRedirect)
		default:
			inner := r.Clone(r.Context())
			inner.URL.Path, inner.URL.RawPath = path.Clean("/"+rest), ""
			next.ServeHTTP(w, inner)
		}
	})
}

// isLoopback keeps out a site that has pointed its own name at this machine. Any port will do, for an SSH tunnel's sake.
func isLoopback(host string) bool {
	if name, _, err := net.SplitHostPort(host); err == nil {
		host = name
	}
	return host == "127.0.0.1" || strings.EqualFold(host, "localhost")
}
