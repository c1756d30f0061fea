// Asks for the access token, and keeps it for as long as the tab is open.
const KEY = "latido-token";
const dialog = document.getElementById("sign-in");
const input = dialog.querySelector("input");

export const token = () => sessionStorage.getItem(KEY);

export function askForToken() {
  dialog.querySelector("[role=alert]").hidden = token() === null;
  if (!dialog.open) dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener("close", resolve, { once: true }));
}

dialog.querySelector("form").addEventListener("submit", (event) => {
  event.preventDefault();
  sessionStorage.setItem(KEY, input.value.trim());
  input.value = "";
  dialog.close();
});
