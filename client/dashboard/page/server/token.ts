// The user's token. It lasts as long as the tab, and unlike a cookie goes only where the page sends it.

const KEY = "token";

/** A browser may forbid storage, and the token then lasts until the page is loaded again. */
function stored<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}

let token = stored((storage) => storage.getItem(KEY)) ?? "";

/** Empty unless someone has signed in. */
export const currentToken = () => token;

export function keepToken(next: string) {
  token = next;
  stored((storage) => storage.setItem(KEY, next));
}
