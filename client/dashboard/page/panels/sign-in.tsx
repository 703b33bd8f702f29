import { useLayoutEffect, useRef, useState } from "preact/hooks";

interface Props {
  /** Why the last token would not do. */
  fault?: string;
  onSignIn: (token: string) => void;
}

/** In place of the graph, while the server does not know who is asking. */
export function SignIn({ fault, onSignIn }: Props) {
  const field = useRef<HTMLInputElement>(null);
  const [isMalformed, setIsMalformed] = useState(false);
  useLayoutEffect(() => field.current?.focus(), []);
  if (!isSecureContext) {
    return (
      <main class="vacancy">
        <h2>Signing in needs HTTPS</h2>
        <p>
          Your token would cross the network in clear. Start the dashboard with{" "}
          <code>--https-cert</code> and <code>--https-key</code>.
        </p>
      </main>
    );
  }
  const shown = isMalformed ? "that is not a token" : fault;
  return (
    <main class="vacancy">
      <form
        class="sign-in"
        aria-label="Sign in"
        onSubmit={(event) => {
          event.preventDefault();
          const token = field.current?.value.trim() ?? "";
          const isWellFormed = /^[!-~]{1,1024}$/.test(token);
          setIsMalformed(!isWellFormed);
          if (isWellFormed) onSignIn(token);
        }}
      >
        <h2>Sign in</h2>
        <label for="token">Your token</label>
        <input ref={field} id="token" type="password" autocomplete="current-password" required />
        {shown && (
          <p class="fault" role="alert">
            Not signed in: {shown}.
          </p>
        )}
        <button type="submit" class="primary">
          Sign in
        </button>
        <p>
          The server’s administrator makes one with <code>meetpass token add</code>. This tab keeps
          it until you sign out.
        </p>
      </form>
    </main>
  );
}
