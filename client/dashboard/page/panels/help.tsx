import { useLayoutEffect, useRef } from "preact/hooks";
import { KEYS } from "../keyboard";
import { CloseButton } from "./icon";

const MOUSE = [
  ["Drag", "Move the graph"],
  ["Wheel", "Zoom time"],
  ["Shift + wheel", "Zoom distance"],
  ["Click a train", "Follow it, and act on it"],
  ["Click a station", "Close a track there"],
  ["Click a symbol", "Withdraw its event"],
];

export function Help({ onClose }: { onClose: () => void }) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  const keys = Object.values(KEYS).map(({ keys: [key], shown, does }) => [
    shown ?? key?.toUpperCase(),
    does,
  ]);
  return (
    <dialog ref={dialog} class="panel help" aria-label="Keys and mouse" onClose={onClose}>
      <header>
        <h2>Keys and mouse</h2>
        <CloseButton label="Close" onClick={() => dialog.current?.close()} />
      </header>
      <dl>
        {[...keys, ...MOUSE].map(([what, does]) => (
          <div key={what}>
            <dt>
              <kbd>{what}</kbd>
            </dt>
            <dd>{does}</dd>
          </div>
        ))}
      </dl>
      <a href="licenses.txt" target="_blank">
        Licences of the libraries in this page
      </a>
    </dialog>
  );
}
