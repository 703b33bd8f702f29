import "@fontsource-variable/inter/wght.css";
import "./style/theme.css";
import "./style/controls.css";
import "./style/layout.css";
import "./style/graph.css";
import "./style/panels.css";
import "./style/actions.css";

import { render } from "preact";
import { useEffect, useErrorBoundary, useState } from "preact/hooks";
import { Desk } from "./desk";
import { font } from "./graph/palette";
import { useKeys } from "./keyboard";
import { Help } from "./panels/help";
import { LostBanner, Vacancy } from "./panels/link-notice";
import { Masthead } from "./panels/masthead";
import { SignIn } from "./panels/sign-in";
import { useParameter, useTheme } from "./preferences";
import { reasonOf } from "./server/requests";
import { currentToken, keepToken } from "./server/token";
import { useTerritory } from "./server/use-territory";
import { useWork } from "./work";

function Page({ token, onToken }: { token: string; onToken: (token: string) => void }) {
  const [id, setId] = useParameter("territory");
  const [theme, switchTheme] = useTheme();
  const [showsHelp, setShowsHelp] = useState(false);
  const territory = useTerritory(id);
  const { link, pulse, day } = territory;
  const work = useWork(day, link.state === "live" && !pulse?.readOnly);
  const showHelp = () => {
    setShowsHelp(true);
  };
  useKeys({ theme: switchTheme, help: showHelp });

  const title = [
    link.state === "lost" && "OFFLINE",
    link.state === "locked" && "Sign in",
    pulse?.territory,
    "Meetpass",
  ]
    .filter(Boolean)
    .join(" · ");
  useEffect(() => {
    document.title = title;
  }, [title]);

  return (
    <div class={`page ${link.state}`}>
      <Masthead
        territory={territory}
        onChooseTerritory={setId}
        onAct={work.act}
        onSwitchTheme={switchTheme}
        onHelp={showHelp}
        onSignOut={token ? () => onToken("") : undefined}
      />
      <LostBanner territory={territory} />
      {day ? (
        <Desk key={day.key} day={day} work={work} theme={theme} />
      ) : link.state === "locked" ? (
        <SignIn fault={token ? link.reason : undefined} onSignIn={onToken} />
      ) : (
        <Vacancy territory={territory} />
      )}
      {showsHelp && <Help onClose={() => setShowsHelp(false)} />}
    </div>
  );
}

/** A page that has failed must not go on looking live. */
function Guarded() {
  const error: unknown = useErrorBoundary()[0];
  if (error === undefined) return <Session />;
  return (
    <div class="lost-banner" role="alert">
      <strong>The page has failed. Reload it.</strong> {reasonOf(error)}
    </div>
  );
}

/** Each sign-in starts afresh, with nothing of the user's before. */
function Session() {
  const [visit, setVisit] = useState(0);
  const change = (token: string) => {
    keepToken(token);
    setVisit(visit + 1);
  };
  return <Page key={visit} token={currentToken()} onToken={change} />;
}

// A canvas does not redraw when its font arrives. One letter of each script brings that script.
await document.fonts.load(font(400, 12), "aăаαạ").catch(() => undefined);
render(<Guarded />, document.body);
